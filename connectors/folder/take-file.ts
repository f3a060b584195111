import { createHash } from "node:crypto";
import type { Fetch, Page } from "../fetch.js";
import { awaitFile, NothingNew, type Past } from "./await-file.js";
import { type Entry, isUntouched } from "./disk.js";
import { type Drop, listDrop } from "./listing.js";
import { type Mark, markOf } from "./order.js";
import { PAGE_BYTES, readFile } from "./read-file.js";

/** The last page needs none. */
export type Bookmark = {
  file: Entry;
  /** Of this page and all before it. */
  sha256: string;
} | null;

/** The one rule for local and remote drops: the newest file, once it is whole, or nothing. */
export async function* takeFile(drop: Drop, fetch: Fetch<Bookmark>): AsyncGenerator<Page<Bookmark>> {
  try {
    yield* pagesOfNewest(drop, fetch);
  } catch (error) {
    if (!(error instanceof NothingNew)) throw error;
    const end = { hasEveryone: false, nothingNew: error.message };
    yield { bytes: Buffer.alloc(0), bookmark: null, records: 0, end };
  }
}

async function* pagesOfNewest(drop: Drop, fetch: Fetch<Bookmark>): AsyncGenerator<Page<Bookmark>> {
  const { bookmarks, signal } = fetch;
  const past = pastOf(fetch);
  const { file, listing, sha256: proven } = await awaitFile(drop, past, signal);
  const changed = new NothingNew(
    `What is at ${drop.disk.placeOf(drop.path)} changed while it was being read. Sync again.`,
  );
  if (bookmarks.some((stored) => !isUntouched(file, stored?.file))) throw changed;

  // The stored pages are read again: a name, a size and a time do not prove that the bytes are the same.
  const hash = createHash("sha256");
  let size = 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const bytes of readFile(drop.disk, file)) {
    signal?.throwIfAborted();
    const stored = bookmarks[size / PAGE_BYTES];
    const sha256 = hash.update(bytes).copy().digest("hex");
    size += bytes.length;
    if (stored && stored.sha256 !== sha256) throw changed;
    if (bytes.length < PAGE_BYTES) rest = bytes;
    else if (!stored) yield { bytes, bookmark: { file, sha256 }, records: 0 };
  }
  const sha256 = hash.digest("hex");
  const isAsListed = (await listDrop(drop)).rosters.some((after) => isUntouched(after, file));
  if (size !== file.size || !isAsListed || (proven && proven !== sha256)) throw changed;

  const hasEveryone = fetch.wanted === "everyone";
  const cursor = JSON.stringify(markOf({ file, sha256, hasEveryone }, listing, past.taken));
  const end = { hasEveryone, cursor, name: file.name, writtenAt: new Date(file.modifiedAt) };
  yield { bytes: rest, bookmark: null, records: 0, end };
}

function pastOf({ cursor, lastSeen: seen, wanted, bookmarks }: Fetch<Bookmark>): Past {
  const [taken, lastSeen] = [cursor, seen].map((text): Mark | undefined => text && JSON.parse(text));
  const done = lastSeen ? [lastSeen] : [];
  // A full schedule still takes a file that was only synced for its changes, to find the leavers.
  if (lastSeen && taken && (taken.hasEveryone || wanted !== "everyone")) done.push(taken);
  const settled = [taken, bookmarks[0]].flatMap((known) => known?.file ?? []);
  return { taken, lastSeen, done, settled };
}
