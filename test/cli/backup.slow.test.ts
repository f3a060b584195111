import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { acquire, newHome, settingsWithSharedTemporal } from "../platform/runtime/sandbox.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const shell = new Shell((await fileDatabase()).url);

test("the embedded default is restored into a new home, with its key, and goes on", async () => {
  const [old, fresh] = [newHome(), newHome()];
  // Held, so that each home's server starts once.
  await Promise.all([old, fresh].map((home) => acquire(settingsWithSharedTemporal(home))));
  const inHome = (home: string) => (command: string) =>
    shell.runWith({ ORGLINE_HOME: home, DATABASE_URL: "", ORGLINE_SECRET_KEY: "" }, command);
  const [before, after] = [inHome(old), inHome(fresh)];
  shell.write("staff.csv", 'id,name,manager\n1,Zoë Holm,\n2,"Bo \\N\tBerg",1\n');
  await before("sync staff.csv");

  const backedUp = await before("backup home.zip");
  const keyless = await after("restore home.zip");
  const restored = await after(`restore home.zip --key ${join(old, "secret.key")}`);

  expect(backedUp.stdout).toMatch(/Backed up 1 tenant .*\n.*Keep a copy of .*secret\.key/);
  expect(statSync(join(shell.folder, "home.zip")).mode & 0o777).toBe(0o600);
  expect([keyless.status, keyless.stderr]).toEqual([1, expect.stringContaining("--key")]);
  expect(restored.status).toBe(0);
  expect((await after("export")).stdout).toBe((await before("export")).stdout);
  expect((await after("replay r_1")).stdout).toContain("2 members (0 added, 0 changed, 0 removed)");
});
