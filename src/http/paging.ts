import { z } from "zod";
import { Problem } from "./problem.js";

export const pageQuery = {
  cursor: z.string().max(4096).optional().describe("The nextCursor of the page before"),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
};

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function pageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

/**
 * A cursor holds the keys of the last item given and of the next. Either finds the place, so the list
 * may change between pages, and a client may deal with the items that it has read.
 */
export function pageOf<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | number,
  { cursor, limit }: { cursor?: string; limit: number },
): Page<Item> {
  const keyText = (item: Item): string => Buffer.from(String(keyOf(item))).toString("base64url");
  const start = cursor === undefined ? 0 : placeOf(cursor, items.map(keyText));
  const edge = items.slice(start + limit - 1, start + limit + 1);
  return {
    items: items.slice(start, start + limit),
    nextCursor: edge.length === 2 ? edge.map(keyText).join(".") : null,
  };
}

function placeOf(cursor: string, keys: string[]): number {
  const [last = "", next] = cursor.split(".");
  if (next !== undefined && keys.includes(last)) return keys.indexOf(last) + 1;
  if (next !== undefined && keys.includes(next)) return keys.indexOf(next);
  throw new Problem(400, "invalid_cursor", "cursor: It marks no place in this list. Start again without it.");
}
