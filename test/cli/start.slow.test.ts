import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/platform/runtime/package-root.js";
import { newHome } from "../platform/runtime/sandbox.js";
import { PROGRAM } from "../support/command.js";

async function orgline(home: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, ORGLINE_HOME: home, npm_command: "start" };
  return (await promisify(execFile)(process.execPath, [PROGRAM, ...args], { env, cwd: packageRoot() }))
    .stdout;
}

test("with nothing configured, start prints what the README shows, and stops what it started", async () => {
  const home = newHome();

  const output = await orgline(home, "start");

  const [, shown] = /```text\n(.*?)```/s.exec(readFileSync(join(packageRoot(), "README.md"), "utf8"));
  for (const excerpt of shown.split("…\n")) expect(output).toContain(excerpt);
  expect(existsSync(join(home, "postgres/data/PG_VERSION"))).toBe(true);
  expect(existsSync(join(home, "postgres/data/postmaster.pid"))).toBe(false);
});

test("start puts a user's file in the default tenant, where the next command finds it", async () => {
  const home = newHome();

  expect(await orgline(home, "start", "examples/roster-mended.csv")).toContain("default (15 people)");

  expect(JSON.parse(await orgline(home, "export", "--format", "json"))).toHaveLength(15);
});
