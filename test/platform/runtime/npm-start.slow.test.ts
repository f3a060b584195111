import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../../src/platform/runtime/package-root.js";
import { temporaryFolder } from "./sandbox.js";

const QUICK_BUILD = `
import { mkdirSync } from "node:fs";
import { hashSource, markBuilt } from "./source-state.js";
mkdirSync("dist", { recursive: true });
markBuilt(hashSource());
`;

const REPORTING_COMMAND = `
console.log(JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd(), home: process.env.ORGLINE_HOME }));
process.exitCode = 2;
`;

test("a fresh clone is installed and built once, development dependencies included", () => {
  const clone = freshClone();

  expect(npmStart(clone).stderr).toBe("Installing dependencies...\nBuilding...\n");
  expect(npmStart(clone).stderr).toBe("");
});

test("a source file that is added or deleted causes a new build", () => {
  const clone = freshClone();
  npmStart(clone);

  writeFileSync(join(clone, "src/added.ts"), "");
  expect(npmStart(clone).stderr).toBe("Building...\n");

  rmSync(join(clone, "src/added.ts"));
  expect(npmStart(clone).stderr).toBe("Building...\n");
});

test("the command runs where the user is, with the clone's home, and its exit status is passed on", () => {
  const clone = freshClone();
  const cwd = join(clone, "src");

  const { stdout, status } = npmStart(cwd, "my roster.csv", "--json");

  expect(JSON.parse(stdout)).toEqual({
    args: ["start", "my roster.csv", "--json"],
    cwd,
    home: join(clone, ".orgline"),
  });
  expect(status).toBe(2);
});

test("a build that fails shows why, and the command does not run", () => {
  const clone = freshClone();
  writeFileSync(join(clone, "scripts/build.js"), "console.log('type error'); process.exit(1);");

  expect(npmStart(clone)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("type error\nBuilding failed."),
  });
});

function npmStart(cwd: string, ...args: string[]): SpawnSyncReturns<string> {
  const env = { PATH: process.env.PATH, HOME: temporaryFolder(), NODE_ENV: "production" };
  const flags = ["--silent", "--offline", "--no-update-notifier"];
  return spawnSync("npm", ["start", ...flags, "--", ...args], { cwd, env, encoding: "utf8" });
}

/** The real scripts, around a project small enough to install and build in a moment. */
function freshClone(): string {
  const clone = realpathSync(temporaryFolder());
  const devDependencies = { tool: "file:tool" };
  const scripts = { start: "node scripts/run.js start", prepare: "node scripts/prepare.js" };
  const packages = {
    "": { devDependencies },
    "node_modules/tool": { resolved: "tool", link: true },
    tool: { version: "1.0.0", dev: true },
  };
  const files = {
    "package.json": JSON.stringify({ type: "module", scripts, devDependencies }),
    "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }),
    "tsconfig.json": JSON.stringify({ include: ["src"] }),
    "tool/package.json": JSON.stringify({ name: "tool", version: "1.0.0" }),
    "src/main.ts": "",
    "scripts/build.js": QUICK_BUILD,
    "bin/orgline.js": REPORTING_COMMAND,
  };

  cpSync(join(packageRoot(), "scripts"), join(clone, "scripts"), { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(clone, name)), { recursive: true });
    writeFileSync(join(clone, name), content);
  }
  return clone;
}
