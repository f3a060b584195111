import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export const run = promisify(execFile);

/** Installs a package in a temporary virtual environment. The work is given the folder of its programs. */
export async function withPackage(requirement, work) {
  const venv = await mkdtemp(join(tmpdir(), "orgline-venv-"));
  const bin = join(venv, "bin");
  try {
    await run("python3", ["-m", "venv", venv]);
    await run(join(bin, "python"), ["-m", "pip", "install", "--quiet", "--no-compile", requirement]);
    return await work(bin);
  } finally {
    await rm(venv, { recursive: true, force: true });
  }
}
