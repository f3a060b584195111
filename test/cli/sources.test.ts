import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const { url } = await fileDatabase();
const shell = new Shell(url);
await shell.startWorker();

test("a source's commands say what they did, and report in full only when people move", async () => {
  shell.write("staff.csv", "id,name,manager\n1,Ana Ruiz,\n2,Bo Li,1\n3,Cy Roy,9\n");
  shell.write("hr.yaml", "path: staff.csv\nquietSeconds: 0\n");

  expect(await shell.run("source add hr --config hr.yaml")).toMatchObject({
    status: 0,
    stdout: 'The source "hr" is added, in the mode live.\n',
  });
  expect((await shell.run("source test hr")).stdout).toMatch(/^2 +Bo Li .*\b1\b/m);
  expect(await shell.json("runs")).toEqual([]);

  await shell.run("sync --source hr");
  const paused = await shell.run("source pause hr");
  expect(paused.status).toBe(2);
  expect(paused.stdout).toMatch(/^The source "hr" is paused\.\nThe quarantine has open errors: .* list\n$/);

  const removed = await shell.run("source remove hr --withdraw-people");
  expect(removed.stdout).toContain("Published: 0 members (0 added, 0 changed, 2 removed).");
});
