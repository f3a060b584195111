import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { bringDown, bringUp } from "../../../src/platform/runtime/services.js";
import { query } from "../../support/query.js";
import {
  acquire,
  EVENTUALLY,
  HOLDER_COMMAND,
  isListening,
  isRunning,
  newHome,
  settingsFor,
  settingsWithSharedTemporal,
  workersOf,
} from "./sandbox.js";

const options = { workerCommand: HOLDER_COMMAND };

test("up leaves the servers and one worker running until down, and both can be repeated", async () => {
  const home = newHome();
  const settings = settingsFor(home);

  const up = await bringUp(settings, options);
  expect(up).toMatchObject({ alreadyRunning: false, home, logFolder: join(home, "logs") });
  expect(readFileSync(join(up.dataFolder ?? "", "PG_VERSION"), "utf8")).toBe("18\n");
  expect(await bringUp(settings, options)).toEqual({ ...up, alreadyRunning: true });

  const command = await acquire(settings);
  await command.release();
  const [worker, ...otherWorkers] = workersOf(home);
  expect(otherWorkers).toEqual([]);
  expect(worker).toMatchObject({ databaseUrl: command.databaseUrl, temporalAddress: up.temporalAddress });
  expect(await isListening(command.databaseUrl)).toBe(true);

  expect(await bringDown(settings)).toEqual({ wasRunning: true, commandsInFlight: 0 });
  expect(isRunning(worker.pid)).toBe(false);
  expect(await isListening(command.databaseUrl)).toBe(false);
  expect(await isListening(up.temporalAddress)).toBe(false);
  expect(await bringDown(settings)).toEqual({ wasRunning: false, commandsInFlight: 0 });
});

test("down on a home that was never used creates nothing", async () => {
  const home = newHome();

  expect(await bringDown(settingsFor(home))).toEqual({ wasRunning: false, commandsInFlight: 0 });
  expect(existsSync(home)).toBe(false);
});

test("down leaves a command in flight its database and its worker", async () => {
  const settings = settingsWithSharedTemporal(newHome());
  await bringUp(settings, options);
  const command = await acquire(settings);
  const [worker] = workersOf(settings.home);

  expect(await bringDown(settings)).toEqual({ wasRunning: true, commandsInFlight: 1 });
  expect(await query(command.databaseUrl, "select 1 as one")).toEqual([{ one: 1 }]);
  expect(isRunning(worker.pid)).toBe(true);

  await command.release();
  expect(isRunning(worker.pid)).toBe(false);
  expect(await isListening(command.databaseUrl)).toBe(false);
});

test("a worker that dies is replaced", async () => {
  const outside = { DATABASE_URL: inject("databaseUrl"), TEMPORAL_ADDRESS: inject("temporalAddress") };
  const home = newHome();
  await bringUp(settingsFor(home, outside), options);

  process.kill(workersOf(home)[0].pid, "SIGKILL");

  await expect
    .poll(() => workersOf(home).map(({ pid }) => isRunning(pid)), EVENTUALLY)
    .toEqual([false, true]);
});

test("a worker that cannot start fails up in its own words, and leaves nothing running", async () => {
  const settings = settingsWithSharedTemporal(newHome());
  const workerCommand = [process.execPath, "-e", "console.error('no such namespace'); process.exit(1)"];

  await expect(bringUp(settings, { workerCommand })).rejects.toThrow(
    "The worker did not start.\n  no such namespace",
  );
  expect((await bringDown(settings)).wasRunning).toBe(false);
});

test("a home that is up refuses to come up on other servers", async () => {
  const settings = settingsWithSharedTemporal(newHome());
  const otherSettings = { ...settings, databaseUrl: inject("databaseUrl") };
  await bringUp(settings, options);

  await expect(bringUp(otherSettings, options)).rejects.toThrow("Run `orgline down` first");
});
