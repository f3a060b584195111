import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, inject, onTestFinished, type TestContext, test } from "vitest";
import { isRoot } from "../../../src/platform/runtime/home.js";
import { PROGRAM } from "../../support/command.js";
import { EVENTUALLY, temporaryFolder } from "./sandbox.js";

const UNSHARE = isRoot() ? ["--mount"] : ["--mount", "--map-current-user", "--keep-caps"];
const ENTER = isRoot() ? ["--mount"] : ["--mount", "--user", "--preserve-credentials"];

/** A small file system in a mount namespace of its own, which goes with the test. */
async function mountDisk({ skip }: TestContext) {
  const folder = temporaryFolder();
  // Under root, PostgreSQL's account must get in, or the data would be kept elsewhere.
  chmodSync(folder, 0o755);
  const script = 'mount -t tmpfs -o size=120m,mode=755 orgline-test "$1" && echo mounted && read -r _';
  const holder = spawn("unshare", [...UNSHARE, "sh", "-c", script, "sh", folder]);
  onTestFinished(() => void holder.kill());
  const refusal = await Promise.race([
    once(holder.stdout, "data").then(() => undefined),
    once(holder, "exit").then(() => text(holder.stderr), String),
  ]);
  if (refusal !== undefined) {
    const message = `A FULL DISK WAS NOT TESTED: this machine cannot mount a private tmpfs. ${refusal}`;
    if (process.env.CI) throw new Error(message);
    console.error(message);
    skip(message);
  }

  const env = {
    PATH: process.env.PATH,
    ORGLINE_HOME: join(folder, "home"),
    TEMPORAL_ADDRESS: inject("temporalAddress"),
  };
  const enter = ["--target", String(holder.pid), ...ENTER, process.execPath, PROGRAM];
  const run = (...args: string[]) =>
    new Promise<{ status: unknown; output: string }>((resolve) => {
      execFile("nsenter", [...enter, ...args], { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, output: stdout + stderr }),
      );
    });
  onTestFinished(async () => void (await run("down")));

  const filler = join(`/proc/${holder.pid}/root`, folder, "filler");
  function fill(leavingBytes = 0): void {
    expect(() => writeFileSync(filler, Buffer.alloc(120 * 2 ** 20))).toThrow("ENOSPC");
    truncateSync(filler, statSync(filler).size - leavingBytes);
  }
  return { run, fill, makeRoom: () => rmSync(filler) };
}

function rosterOf(people: number): string {
  const path = join(temporaryFolder(), "roster.csv");
  const rows = Array.from(
    { length: people },
    (_, index) => `${index + 1},Person ${index + 1},${index ? 1 : ""}`,
  );
  writeFileSync(path, ["id,name,manager id", ...rows, ""].join("\n"));
  return path;
}

test("a full disk is named and spoils nothing, and a stored run is published once there is room", async (context) => {
  const { run, fill, makeRoom } = await mountDisk(context);
  const json = async (command: string) => JSON.parse((await run(command, "--json")).output);
  const failure = (words: string) => ({ status: 1, output: expect.stringContaining(words) });
  await run("up");
  expect((await run("sync", rosterOf(3))).status).toBe(0);

  fill();
  expect(await run("sync", rosterOf(4000))).toEqual(failure("The disk is full"));
  makeRoom();

  // Enough for the file, and not for what is published of it.
  fill(500_000);
  expect(await run("sync", rosterOf(4000))).toEqual(failure("is stored"));
  expect(await json("export")).toHaveLength(3);
  makeRoom();

  await expect
    .poll(() => json("runs"), EVENTUALLY)
    .toMatchObject([{ status: "published", rows: 4000 }, { rows: 3 }]);
  expect((await run("verify")).status).toBe(0);
});
