import { existsSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import type { Home } from "../home.js";
import { lastHomeOf, outsideFolderOf } from "./outside-data.js";
import { createSystemFolder } from "./system-folder.js";
import { wasDeletedUncopied } from "./witness.js";

/**
 * Removes the databases of temporary homes that were deleted. Returns the other folders whose home
 * is missing, which only a person can judge: it may have been moved, or be on an unmounted disk.
 */
export function sweepAbandonedData(): string[] {
  const dataFolder = createSystemFolder("data");
  const undecided: string[] = [];
  for (const id of readdirSync(dataFolder)) {
    const folder = join(dataFolder, id);
    const home = lastHomeOf(folder);
    if (!home || outsideFolderOf(home) === folder) continue;

    const mayBeRunning = existsSync(join(folder, "postgres/data/postmaster.pid"));
    if (isTemporary(home) && wasDeletedUncopied(folder) && !mayBeRunning) {
      rmSync(folder, { recursive: true, force: true });
    } else {
      undecided.push(folder);
    }
  }
  return undecided;
}

function isTemporary(home: Home): boolean {
  const temporaryFolders = ["/tmp", tmpdir()].filter((folder) => existsSync(folder));
  return temporaryFolders.some((folder) => home.folder.startsWith(realpathSync(folder) + sep));
}
