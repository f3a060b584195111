import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createHome } from "../../../src/platform/runtime/home.js";
import { Log } from "../../../src/platform/runtime/log.js";
import { bringUp } from "../../../src/platform/runtime/services.js";
import { Child } from "../../../src/platform/runtime/supervisor/child.js";
import { stopLeftover } from "../../../src/platform/runtime/supervisor/leftover.js";
import { startOnFreePort } from "../../../src/platform/runtime/supervisor/listen.js";
import { query } from "../../support/query.js";
import {
  acquire,
  EVENTUALLY,
  HOLDER_COMMAND,
  isListening,
  isRunning,
  newHome,
  queryHome,
  settingsFor,
  settingsWithSharedTemporal,
  startHolder,
  temporaryFolder,
  workersOf,
} from "./sandbox.js";

test("a command that is killed outright leaves no server running", async () => {
  const command = await startHolder(settingsFor(newHome()));

  process.kill(command.pid, "SIGKILL");

  await expect.poll(() => isListening(command.databaseUrl), EVENTUALLY).toBe(false);
  await expect.poll(() => isListening(command.temporalAddress), EVENTUALLY).toBe(false);
});

test("Ctrl-C on the command that started the servers leaves them to another command", async () => {
  const settings = settingsWithSharedTemporal(newHome());
  const starter = await startHolder(settings);
  const other = await acquire(settings);

  process.kill(-starter.pid, "SIGINT");
  await expect.poll(() => isRunning(starter.pid), EVENTUALLY).toBe(false);
  expect(await query(other.databaseUrl, "select 1 as one")).toEqual([{ one: 1 }]);

  await other.release();
  expect(await isListening(other.databaseUrl)).toBe(false);
});

test("a supervisor that is killed outright takes its servers and worker with it, and loses no data", async () => {
  const home = newHome();
  await bringUp(settingsFor(home), { workerCommand: HOLDER_COMMAND });
  const [worker] = workersOf(home);
  await query(worker.databaseUrl, "create table notes as select 'kept' as note");

  process.kill(worker.parentPid, "SIGKILL");

  await expect.poll(() => isListening(worker.databaseUrl), EVENTUALLY).toBe(false);
  await expect.poll(() => isListening(worker.temporalAddress), EVENTUALLY).toBe(false);
  await expect.poll(() => isRunning(worker.pid), EVENTUALLY).toBe(false);
  expect(await queryHome(home, "table notes")).toEqual([{ note: "kept" }]);
});

test("while up, a database that crashes comes back where the worker knows it", async () => {
  const home = newHome();
  await bringUp(settingsWithSharedTemporal(home), { workerCommand: HOLDER_COMMAND });
  await query(workersOf(home)[0].databaseUrl, "create table notes as select 'kept' as note");

  const pidFile = readFileSync(join(home, "postgres/data/postmaster.pid"), "utf8");
  process.kill(Number.parseInt(pidFile, 10), "SIGKILL");

  await expect.poll(() => isRunning(Number.parseInt(pidFile, 10)), EVENTUALLY).toBe(false);
  const [worker] = workersOf(home);
  await expect.poll(() => query(worker.databaseUrl, "table notes"), EVENTUALLY).toEqual([{ note: "kept" }]);
  expect(isRunning(worker.pid)).toBe(true);
});

test("after a power cut, stale files are cleared and the program that now has the old pid is spared", async () => {
  const home = newHome();
  await queryHome(home, "create table notes as select 'kept' as note");
  const bystander = await startIdleProcess();
  writeFileSync(join(home, "postgres/data/postmaster.pid"), `${bystander}\n`);
  writeFileSync(join(home, "run/temporal.pid"), `${bystander}\n`);
  writeFileSync(join(home, "run/supervisor.sock"), "");
  mkdirSync(join(home, "run/claim.lock"));
  utimesSync(join(home, "run/claim.lock"), 0, 0);

  const services = await acquire(settingsFor(home), { temporal: true });

  expect(await query(services.databaseUrl, "table notes")).toEqual([{ note: "kept" }]);
  expect(isRunning(bystander)).toBe(true);
});

test("after a power cut with the servers running, the next command recovers from the servers' own files", async () => {
  const home = newHome();
  const command = await startHolder(settingsWithSharedTemporal(home));
  await query(command.databaseUrl, "create table notes as select 'kept' as note");
  const pidFile = join(home, "postgres/data/postmaster.pid");
  const [postgres = "", ...otherLines] = readFileSync(pidFile, "utf8").split("\n");
  const supervisor = execFileSync("ps", ["-o", "ppid=", "-p", postgres], { encoding: "utf8" });

  // The server's whole group goes, so that its watcher cannot shut it down in good order.
  for (const pid of [-Number(postgres), Number(supervisor), command.pid]) process.kill(pid, "SIGKILL");
  await expect.poll(() => isRunning(Number(supervisor)), EVENTUALLY).toBe(false);
  const bystander = await startIdleProcess();
  writeFileSync(pidFile, [bystander, ...otherLines].join("\n"));
  expect(statSync(join(home, "run/supervisor.sock")).isSocket()).toBe(true);

  expect(await queryHome(home, "table notes")).toEqual([{ note: "kept" }]);
  expect(readFileSync(join(home, "logs/postgres.log"), "utf8")).toContain("automatic recovery in progress");
  expect(isRunning(bystander)).toBe(true);
});

test("a server left over from an earlier run is stopped before its successor starts", async () => {
  const pidFile = join(temporaryFolder(), "server.pid");
  const leftover = await startIdleProcess("--data=/our/home");
  writeFileSync(pidFile, `${leftover}\n`);

  await stopLeftover(pidFile, "--data=/our/home");

  expect(isRunning(leftover)).toBe(false);
  expect(existsSync(pidFile)).toBe(false);
});

test("a server whose port was taken at the last moment starts on another", async () => {
  const home = createHome(newHome());
  const squatter = createServer();
  onTestFinished(() => void squatter.close());
  const portsTried: number[] = [];

  const { child, port } = await startOnFreePort({
    name: "The server",
    readyLine: /^serving$/m,
    remedy: "",
    start(freePort: number): Child {
      if (portsTried.length === 0) squatter.listen(freePort, "127.0.0.1");
      portsTried.push(freePort);
      const server = `net.createServer().listen(${freePort}, "127.0.0.1", () => console.log("serving"))`;
      const log = new Log(home, "server");
      return new Child({ command: [process.execPath, "-e", server], env: {}, log, stopSignal: "SIGTERM" });
    },
  });
  onTestFinished(() => child.stop());

  expect(portsTried).toEqual([(squatter.address() as AddressInfo).port, port]);
  expect(child.isRunning).toBe(true);
});

async function startIdleProcess(...args: string[]): Promise<number> {
  const idle = spawn(process.execPath, [
    "-e",
    "console.log(process.pid); process.stdin.resume()",
    "--",
    ...args,
  ]);
  onTestFinished(() => void idle.kill());
  const [pid] = await once(idle.stdout, "data");
  return Number.parseInt(pid, 10);
}
