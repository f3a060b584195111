import { chmodSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";

/** Survives a reboot, and only root can create it, so no other user can have prepared it. */
export const SYSTEM_FOLDER = "/var/lib/orgline";

const WRITABLE_BY_OTHERS = 0o022;

/** Creates a part of the system folder that other accounts can pass through, but not list or change. */
export function createSystemFolder(part: "programs" | "data"): string {
  const folder = join(SYSTEM_FOLDER, part);
  createPassage(SYSTEM_FOLDER);
  createPassage(folder);
  return folder;
}

export function createPassage(folder: string): void {
  try {
    // The mode is set again because the umask may have narrowed it.
    if (mkdirSync(folder, { recursive: true, mode: 0o711 })) chmodSync(folder, 0o711);
  } catch (error) {
    throw new InputError(
      `As root, Orgline needs the folder ${folder}, and cannot create it (${(error as NodeJS.ErrnoException).code}). ` +
        "Run the command as an ordinary user, or set DATABASE_URL.",
    );
  }
  const { uid, mode } = statSync(folder);
  if (uid !== 0 || mode & WRITABLE_BY_OTHERS) {
    throw new InputError(
      `Users other than root can change ${folder}, so Orgline will not use it. Move it away.`,
    );
  }
}
