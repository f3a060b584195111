import { createHash } from "node:crypto";
import type { Disk, Entry, OpenFile } from "./disk.js";

export const PAGE_BYTES = 2 * 1024 ** 2;
/** The most that every SFTP server gives in one reply. */
const SLICE_BYTES = 32 * 1024;

/**
 * Only the last page is short. The pages add up to more than the listed size if the file has grown,
 * and to less if it has shrunk or gone.
 */
export async function* readFile(disk: Disk, { path, size }: Entry): AsyncGenerator<Buffer> {
  const file = await disk.open(path);
  if (!file) return;
  try {
    for (let position = 0; position <= size; position += PAGE_BYTES) {
      const page = await readPage(file, position, Math.min(PAGE_BYTES, size + 1 - position));
      yield page;
      if (page.length < PAGE_BYTES) return;
    }
  } finally {
    await file.close();
  }
}

export async function sha256Of(disk: Disk, file: Entry): Promise<string> {
  const hash = createHash("sha256");
  for await (const page of readFile(disk, file)) hash.update(page);
  return hash.digest("hex");
}

/** Asks for all slices at once, so that a distant server costs one round trip for a page. */
async function readPage(file: OpenFile, position: number, length: number): Promise<Buffer> {
  const page = Buffer.alloc(length);
  const reads: Promise<number>[] = [];
  for (let start = 0; start < length; start += SLICE_BYTES) {
    reads.push(fill(file, page.subarray(start, start + SLICE_BYTES), position + start));
  }
  let filled = 0;
  for (const count of await Promise.all(reads)) {
    filled += count;
    if (count < SLICE_BYTES) break;
  }
  return page.subarray(0, filled);
}

async function fill(file: OpenFile, slice: Buffer, position: number): Promise<number> {
  let filled = 0;
  while (filled < slice.length) {
    const count = await file.read(slice.subarray(filled), position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}
