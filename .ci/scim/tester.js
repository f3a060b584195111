import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const REQUIREMENT = "scim2-tester[httpx2]==0.6.5";
const run = promisify(execFile);

/** Runs scim2-tester from a temporary virtual environment. */
export async function runTester({ baseUrl, token }) {
  const venv = await mkdtemp(join(tmpdir(), "orgline-scim2-tester-"));
  const python = join(venv, "bin", "python");
  try {
    await run("python3", ["-m", "venv", venv]);
    await run(python, ["-m", "pip", "install", "--quiet", "--no-compile", REQUIREMENT]);
    const env = { ...process.env, SCIM_URL: baseUrl, SCIM_TOKEN: token };
    return JSON.parse((await run(python, [".ci/scim/tester.py"], { env })).stdout);
  } finally {
    await rm(venv, { recursive: true, force: true });
  }
}
