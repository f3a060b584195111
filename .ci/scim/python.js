import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export const run = promisify(execFile);

const PACKAGES = ["scim2-tester[httpx2]==0.6.5", "scim2-server==0.8.3"];

/** The work starts while the packages are being installed, with a promise of the folder of their programs. */
export async function withPython(work) {
  const venv = await mkdtemp(join(tmpdir(), "orgline-venv-"));
  const programs = install(venv);
  // A failure is reported by the suites that need the programs.
  const settled = programs.catch(() => {});
  try {
    return await work(programs);
  } finally {
    await settled;
    await rm(venv, { recursive: true, force: true });
  }
}

async function install(venv) {
  const bin = join(venv, "bin");
  await run("python3", ["-m", "venv", venv]);
  await run(join(bin, "python"), ["-m", "pip", "install", "--quiet", "--no-compile", ...PACKAGES]);
  return bin;
}
