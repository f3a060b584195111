import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { CONDA_TEMPORAL_VERSION } from "./version.js";

export function hasMicromamba(env: NodeJS.ProcessEnv): boolean {
  return spawnSync("micromamba", ["--version"], { env, stdio: "ignore" }).status === 0;
}

/** Installs conda-forge's build into an empty folder, and returns the path of its program. */
export async function downloadFromCondaForge(folder: string, env: NodeJS.ProcessEnv): Promise<string> {
  const prefix = join(folder, "environment");
  const flags = ["--yes", "--quiet", "--no-deps", "--override-channels", "--channel=conda-forge"];
  // The program is one static file, so nothing need stay in the user's own package cache.
  const ownCache = { MAMBA_ROOT_PREFIX: join(folder, "packages") };
  await promisify(execFile)(
    "micromamba",
    ["create", ...flags, `--prefix=${prefix}`, `temporalio-cli==${CONDA_TEMPORAL_VERSION}`],
    { env: { ...env, ...ownCache } },
  );
  return join(prefix, "bin/temporal");
}
