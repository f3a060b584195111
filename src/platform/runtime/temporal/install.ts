import { existsSync } from "node:fs";
import { chmod, mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { lock } from "proper-lockfile";
import { InputError } from "../../errors.js";
import type { Notify } from "../protocol.js";
import { downloadFromCondaForge, hasMicromamba } from "./conda.js";
import { downloadRelease, OFFICIAL_RELEASES } from "./release.js";
import { TEMPORAL_VERSION } from "./version.js";

export interface Installation {
  /** Where each build of the program is kept. */
  cached: { release: string; condaForge: string };
  /** A mirror of the official releases, to be used even where there is micromamba. */
  releaseUrl: string | undefined;
  env: NodeJS.ProcessEnv;
  notify: Notify;
}

/** Fetches a program into an empty folder, checks it, and returns its path. */
type Download = (folder: string) => Promise<string>;

/** Returns the path of the installed program. */
export async function installTemporal(installation: Installation): Promise<string> {
  const { cached, releaseUrl = OFFICIAL_RELEASES, notify } = installation;
  if (await installedFromCondaForge(installation)) return cached.condaForge;
  try {
    await installOnce(cached.release, (folder) => {
      notify(
        `Downloading the Temporal CLI ${TEMPORAL_VERSION} to ${dirname(cached.release)}. This happens once.`,
      );
      return downloadRelease(releaseUrl, folder);
    });
    return cached.release;
  } catch (error) {
    throw new InputError(
      `Orgline could not install the Temporal CLI: ${(error as Error).message}\n` +
        "Install it yourself (https://docs.temporal.io/cli) and put it on the PATH or in ORGLINE_TEMPORAL_BIN, " +
        "or set TEMPORAL_ADDRESS to use a server that is already running.",
    );
  }
}

/** The program appears at its destination whole and checked, or not at all. */
export async function installOnce(destination: string, download: Download): Promise<void> {
  const folder = dirname(destination);
  const staging = join(folder, "download");
  await mkdir(folder, { recursive: true, mode: 0o700 });

  // Commands that start together wait here for the first one's download.
  const unlock = await lock(folder, { retries: { retries: 3600, factor: 1, minTimeout: 250 } });
  try {
    if (existsSync(destination)) return;
    await rm(staging, { recursive: true, force: true });
    await mkdir(staging);
    const program = await download(staging);
    await chmod(program, 0o755);
    await rename(program, destination);
  } finally {
    await rm(staging, { recursive: true, force: true });
    await unlock();
  }
}

async function installedFromCondaForge({ cached, releaseUrl, env, notify }: Installation): Promise<boolean> {
  if (releaseUrl || !hasMicromamba(env)) return false;
  try {
    await installOnce(cached.condaForge, (folder) => {
      notify(`Downloading conda-forge's Temporal CLI to ${dirname(cached.condaForge)}. This happens once.`);
      return downloadFromCondaForge(folder, env);
    });
    return true;
  } catch (error) {
    notify(
      `micromamba could not install it, so the official release is tried. ${(error as Error).message.trim()}`,
    );
    return false;
  }
}
