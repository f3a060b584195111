import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { homeAt, isRoot } from "../../../src/platform/runtime/home.js";
import { outsideFolderOf } from "../../../src/platform/runtime/postgres/outside-data.js";
import { acquireServices, bringUp } from "../../../src/platform/runtime/services.js";
import {
  acquire,
  EVENTUALLY,
  HOLDER_COMMAND,
  isRunning,
  newHome,
  queryHome,
  settingsFor,
  settingsWithSharedTemporal,
  workersOf,
} from "./sandbox.js";

test("a private home stays private, and the user is told if its database had to go elsewhere", async () => {
  const home = newHome();
  mkdirSync(home, { mode: 0o700 });
  const notices: string[] = [];

  await acquire(settingsFor(home), { onNotice: (notice) => notices.push(notice) });

  const holder = dirname(realpathSync(join(home, "postgres")));
  expect(statSync(home).mode & 0o777).toBe(0o700);
  expect(statSync(dirname(home)).mode & 0o777).toBe(0o700);
  expect(holder.startsWith(isRoot() ? "/var/lib/orgline/data/" : realpathSync(home))).toBe(true);
  expect(notices.some((notice) => notice.endsWith(`its data is in ${holder}.`))).toBe(isRoot());
});

test("a home that is moved keeps its data, and a new one at its old path starts empty", async () => {
  const [oldPath, newPath] = [newHome(), newHome()];
  await queryHome(oldPath, "create table notes as select 'kept' as note");

  renameSync(oldPath, newPath);

  expect(await queryHome(oldPath, "select to_regclass('notes') as notes")).toEqual([{ notes: null }]);
  expect(await queryHome(newPath, "table notes")).toEqual([{ note: "kept" }]);
});

test("deleting a home while it is up stops everything, and the next home there starts empty", async () => {
  const home = newHome();
  await bringUp(settingsWithSharedTemporal(home), { workerCommand: HOLDER_COMMAND });
  await queryHome(home, "create table notes as select 'old' as note");
  const supervisorPid = workersOf(home)[0].parentPid;
  const outsideFolder = outsideFolderOf(homeAt(home));
  if (outsideFolder) onTestFinished(() => rmSync(outsideFolder, { recursive: true, force: true }));

  rmSync(home, { recursive: true });

  expect(await queryHome(home, "select to_regclass('notes') as notes")).toEqual([{ notes: null }]);
  await expect.poll(() => isRunning(supervisorPid), EVENTUALLY).toBe(false);
});

test("a home whose database has vanished is refused, not started empty", async () => {
  const home = newHome();
  mkdirSync(home);
  symlinkSync(join(home, "gone"), join(home, "postgres"));

  await expect(acquireServices(settingsFor(home))).rejects.toThrow("Restore that folder, or delete the home");
  expect(existsSync(join(home, "gone"))).toBe(false);
});
