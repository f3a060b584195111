import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { InputError } from "../../errors.js";
import type { Notify } from "../protocol.js";
import type { Settings } from "../settings.js";
import { CONDA_TEMPORAL_VERSION, TEMPORAL_VERSION } from "./version.js";

/** The path of the Temporal CLI: the one named, on the PATH or in the cache, or else a new download. */
export async function findTemporalProgram(
  settings: Settings,
  notify: Notify,
  env: NodeJS.ProcessEnv = process.env,
): Promise<string> {
  if (settings.temporalBin) {
    if (isProgram(settings.temporalBin)) return settings.temporalBin;
    throw new InputError(
      `ORGLINE_TEMPORAL_BIN names ${settings.temporalBin}, which is not a program that can be run. ` +
        "Set it to the path of the Temporal CLI, or unset it.",
    );
  }

  const cached = {
    release: cachedProgram("temporal", TEMPORAL_VERSION, env),
    condaForge: cachedProgram("temporal", CONDA_TEMPORAL_VERSION, env),
  };
  const pathFolders = (env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  const onPath = pathFolders.map((folder) => join(folder, "temporal"));
  const found = [...onPath, cached.release, cached.condaForge].find(isProgram);
  if (found) return found;

  const { installTemporal } = await import("./install.js");
  return await installTemporal({ cached, releaseUrl: settings.temporalReleaseUrl, env, notify });
}

/** Where a downloaded program is kept, whether or not it is there yet. */
export function cachedProgram(name: string, version: string, env: NodeJS.ProcessEnv): string {
  return join(cacheFolder(env), "orgline", `${name}-${version}`, name);
}

function cacheFolder(env: NodeJS.ProcessEnv): string {
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return env.XDG_CACHE_HOME;
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
