// Tells a deleted home from a moved one. The witness is one file with two names (a hard link), one in
// the home and one beside the outside data. A move within a disk keeps both names. A move to another
// disk, like any copy, reads the file, which Orgline never does, and so changes its access time.
import { linkSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Home } from "../home.js";

const NEVER_READ = new Date("2000-01-01T00:00:00Z");

/** Leaves no witness where the two folders are on different disks, or reading leaves no trace. */
export function placeWitness(home: Home, outsideFolder: string): void {
  const witness = join(outsideFolder, "witness");
  try {
    writeFileSync(witness, "This file lets Orgline notice when its home is deleted.\n", { mode: 0o600 });
    if (!recordsReading(witness)) throw new Error("This disk keeps no access times.");
    markUnread(witness);
    linkSync(witness, join(home.folder, "witness"));
  } catch {
    rmSync(witness, { force: true });
  }
}

export function wasDeletedUncopied(outsideFolder: string): boolean {
  const witness = statSync(join(outsideFolder, "witness"), { throwIfNoEntry: false });
  return witness?.nlink === 1 && witness.atimeMs === NEVER_READ.getTime();
}

function recordsReading(file: string): boolean {
  markUnread(file);
  readFileSync(file);
  return statSync(file).atimeMs !== NEVER_READ.getTime();
}

function markUnread(file: string): void {
  utimesSync(file, NEVER_READ, new Date());
}
