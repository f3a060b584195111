import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { createHome, type Home, homeAt, isRoot } from "../../../src/platform/runtime/home.js";
import { sweepAbandonedData } from "../../../src/platform/runtime/postgres/abandoned-data.js";
import { adoptOutsideData, moveDataOutside } from "../../../src/platform/runtime/postgres/outside-data.js";
import { createPassage } from "../../../src/platform/runtime/postgres/system-folder.js";
import { newHome, temporaryFolder } from "./sandbox.js";

test("a system folder that anyone but root can change is refused", () => {
  const folder = temporaryFolder();
  if (isRoot()) chownSync(folder, 12345, 12345);

  expect(() => createPassage(folder)).toThrow("Users other than root can change");
});

describe.runIf(isRoot())("data in the system folder (needs root, as only root uses that folder)", () => {
  function homeWithOutsideData(): { home: Home; folder: string } {
    const home = createHome(newHome());
    mkdirSync(home.postgres);
    const folder = moveDataOutside(home);
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    return { home, folder };
  }

  test("goes once its temporary home is deleted, or is reported if the disk cannot prove that", () => {
    const { home, folder } = homeWithOutsideData();
    const hasWitness = existsSync(`${folder}/witness`);

    rmSync(home.folder, { recursive: true });

    expect(sweepAbandonedData().includes(folder)).toBe(!hasWitness);
    expect(existsSync(folder)).toBe(!hasWitness);
  });

  test("stays when its home is moved, and is reported only until that home is next used", () => {
    const { home, folder } = homeWithOutsideData();
    const moved = homeAt(newHome());

    renameSync(home.folder, moved.folder);
    expect(sweepAbandonedData()).toContain(folder);

    adoptOutsideData(moved);
    expect(sweepAbandonedData()).not.toContain(folder);
    expect(existsSync(moved.postgres)).toBe(true);
  });

  test("stays when its home is copied and then deleted, as in a move to another disk", () => {
    const { home } = homeWithOutsideData();
    const copy = homeAt(newHome());

    execFileSync("cp", ["-a", home.folder, copy.folder]);
    rmSync(home.folder, { recursive: true });
    sweepAbandonedData();

    expect(existsSync(copy.postgres)).toBe(true);
  });

  test("is not shared between a home and its copy", () => {
    const { home } = homeWithOutsideData();
    const copy = homeAt(newHome());

    execFileSync("cp", ["-a", home.folder, copy.folder]);

    expect(() => adoptOutsideData(copy)).toThrow(`is a copy of ${home.folder}`);
  });

  test("is not made for a home that another user has been running", () => {
    const home = createHome(`${temporaryFolder()}/home`);
    chownSync(home.run, 12345, 12345);

    expect(() => createHome(home.folder)).toThrow("is another user's Orgline home");
  });
});
