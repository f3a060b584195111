import { expect } from "vitest";
import type { Client } from "../support/api.js";

/** The items of every page of a list. The path must have a query. */
export async function readAll(client: Client, path: string) {
  const items = [];
  for (let cursor = ""; ; ) {
    const { status, body } = await client("GET", path + cursor);
    expect(status, path).toBe(200);
    items.push(...body.items);
    if (!body.nextCursor) return items;
    cursor = `&cursor=${body.nextCursor}`;
  }
}
