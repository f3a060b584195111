import type { Page } from "../../paging.js";
import { Problem } from "../../problem.js";

/** Gives the latest first, starting below a number. */
type ReadLog<Item> = (limit: number, before?: number) => Promise<Item[]>;

/** A page of a list that only grows, and so is never read whole. The cursor is the last item's number. */
export async function logPageOf<Item>(
  read: ReadLog<Item>,
  numberOf: (item: Item) => number,
  { cursor, limit }: { cursor?: string; limit: number },
): Promise<Page<Item>> {
  if (cursor !== undefined && !/^\d{1,15}$/.test(cursor)) {
    throw new Problem(
      400,
      "invalid_cursor",
      "cursor: It marks no place in this list. Start again without it.",
    );
  }
  const found = await read(limit + 1, cursor === undefined ? undefined : Number(cursor));
  const items = found.slice(0, limit);
  const last = items.at(-1);
  return { items, nextCursor: last && found.length > limit ? String(numberOf(last)) : null };
}
