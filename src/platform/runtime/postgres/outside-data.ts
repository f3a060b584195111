// A database that cannot be in its home is in SYSTEM_FOLDER/data/ID/postgres. The home links to it,
// and ID/home links back. The id is random, so a new home at an old path starts empty.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readlinkSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../errors.js";
import { type Home, homeAt } from "../home.js";
import { createPassage, createSystemFolder, SYSTEM_FOLDER } from "./system-folder.js";
import { placeWitness } from "./witness.js";

/** The home's own folder within the system folder, if it has one. */
export function outsideFolderOf(home: Home): string | undefined {
  const target = readLink(home.postgres);
  const folder = target && dirname(target);
  return folder && dirname(folder) === join(SYSTEM_FOLDER, "data") ? folder : undefined;
}

/** The home that last used this outside folder, whether or not it is still there. */
export function lastHomeOf(folder: string): Home | undefined {
  const path = readLink(join(folder, "home"));
  return path === undefined ? undefined : homeAt(path);
}

export function moveDataOutside(home: Home): string {
  const folder = join(createSystemFolder("data"), randomUUID());
  const postgres = join(folder, "postgres");
  createPassage(folder);
  // Unlike a rename, mv crosses disks.
  execFileSync("mv", [home.postgres, postgres]);
  symlinkSync(postgres, home.postgres);
  symlinkSync(home.folder, join(folder, "home"));
  placeWitness(home, folder);
  return folder;
}

/** Notes the new place of a home that was moved, and refuses a copy, which would share the database. */
export function adoptOutsideData(home: Home): void {
  const folder = outsideFolderOf(home);
  if (!folder) return;
  const lastHome = lastHomeOf(folder);
  if (lastHome?.folder === home.folder) return;

  if (lastHome && outsideFolderOf(lastHome) === folder && !isSameFolder(lastHome, home)) {
    throw new InputError(
      `${home.folder} is a copy of ${lastHome.folder}, and both link to the database in ${folder}. ` +
        `Delete one of the two homes, or replace the link ${home.postgres} with a copy of what it leads to.`,
    );
  }
  rmSync(join(folder, "home"), { force: true });
  symlinkSync(home.folder, join(folder, "home"));
}

/** A home that was moved may have left a link to itself at its old path. */
function isSameFolder(one: Home, other: Home): boolean {
  return realpathSync(one.folder) === realpathSync(other.folder);
}

function readLink(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}
