import { lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";

/** Where everything is within ORGLINE_HOME. */
export interface Home {
  folder: string;
  /** The supervisor's socket, and whatever else matters only while services run. */
  run: string;
  logs: string;
  temporal: string;
  /** A folder, or a link to one in the system folder. */
  postgres: string;
}

export function homeAt(folder: string): Home {
  return {
    folder,
    run: join(folder, "run"),
    logs: join(folder, "logs"),
    temporal: join(folder, "temporal"),
    postgres: join(folder, "postgres"),
  };
}

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Creates what is missing, and returns the home under its real path, which all commands agree on. */
export function createHome(folder: string): Home {
  const home = homeAt(folder);
  try {
    // Under root PostgreSQL runs as another account, which has to pass through to its own folder.
    const isNew = mkdirSync(folder, { recursive: true, mode: isRoot() ? 0o711 : 0o700 }) !== undefined;
    if (isNew) writeFileSync(join(folder, ".gitignore"), "*\n", { mode: 0o600 });
    for (const part of [home.run, home.logs, home.temporal]) {
      mkdirSync(part, { recursive: true, mode: 0o700 });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `Orgline cannot keep its data in ${folder} (${code}). Set ORGLINE_HOME to a folder that you can write to.`,
    );
  }
  assertHomeIsOurs(home);
  return homeAt(realpathSync(folder));
}

/** Whoever owns these folders could read the data, or answer in the supervisor's place. */
export function assertHomeIsOurs(home: Home): void {
  for (const part of [home.run, home.logs, home.temporal]) {
    if (belongsToAnotherUser(part)) {
      throw new InputError(
        `${home.folder} is another user's Orgline home. Run the command as that user, or set ORGLINE_HOME to a folder of your own.`,
      );
    }
  }
}

function belongsToAnotherUser(path: string): boolean {
  try {
    return lstatSync(path).uid !== process.getuid?.();
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES";
  }
}
