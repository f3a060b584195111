import { open, readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError } from "../../src/platform/errors.js";
import { type Disk, type Entry, typeOf } from "./disk.js";

export const localDisk: Disk = {
  placeOf: (path) => path,
  stat: entryAt,

  async list(folder, isWanted) {
    const names = (await unlessMissing(folder, readdir(folder))) ?? [];
    const entries = await Promise.all(names.filter(isWanted).map((name) => entryAt(join(folder, name))));
    return entries.filter((entry) => entry !== undefined);
  },

  async open(path) {
    const handle = await unlessMissing(path, open(path));
    if (!handle) return undefined;
    return {
      async read(into, position) {
        return (await unlessMissing(path, handle.read(into, 0, into.length, position)))?.bytesRead ?? 0;
      },
      close: () => handle.close(),
    };
  },
};

async function entryAt(path: string): Promise<Entry | undefined> {
  const stats = await unlessMissing(path, stat(path));
  if (!stats) return undefined;
  const { size, mtimeMs: modifiedAt, ctimeMs: changedAt } = stats;
  return { name: basename(path), path, type: typeOf(stats), size, modifiedAt, changedAt };
}

export async function unlessMissing<Result>(
  path: string,
  work: Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw new InputError(`${path} cannot be read (${code}). Check that the worker's user may read it.`);
  }
}
