import { realpath } from "node:fs/promises";
import { isAbsolute, relative, sep } from "node:path";
import { InputError } from "../../src/platform/errors.js";
import type { Disk } from "./disk.js";
import { localDisk, unlessMissing } from "./local-disk.js";

/** By their names alone. A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Where a path leads, unless it is not there. The folder itself may be a link, since the installation names it. */
export async function followInside(folder: string, path: string): Promise<string | undefined> {
  const target = await unlessMissing(path, realpath(path));
  if (target === undefined) return undefined;
  const top = await unlessMissing(folder, realpath(folder));
  if (top !== undefined && isInside(top, target)) return target;
  throw new InputError(`${path} leads out of ${folder} by a link. Replace the link with what it points to.`);
}

/** The local disk, as far as it is inside a folder. Links can appear at any time, so each use is checked. */
export function confinedDisk(folder: string): Disk {
  return {
    placeOf: localDisk.placeOf,
    stat: async (path) => ((await followInside(folder, path)) ? localDisk.stat(path) : undefined),

    async list(path, isWanted) {
      const entries = (await followInside(folder, path)) ? await localDisk.list(path, isWanted) : [];
      for (const entry of entries) await followInside(folder, entry.path);
      return entries;
    },

    async open(path) {
      const target = await followInside(folder, path);
      return target === undefined ? undefined : localDisk.open(target);
    },
  };
}
