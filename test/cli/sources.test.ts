import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { fileWorker } from "../support/worker.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
(await fileWorker(database)).watchOutbox();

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

test("a source file may be JSON and name a mapping file, and its source can run dry", async () => {
  shell.write("crew.csv", "Code,Chief\n1,Board\n2,1\n");
  const mapping = { columns: { id: "Code", manager: "Chief" }, noManager: ["Board"] };
  shell.write("crew-mapping.json", JSON.stringify(mapping));
  shell.write(
    "crew.json",
    JSON.stringify({ path: "crew.csv", quietSeconds: 0, mapping: "crew-mapping.json" }),
  );
  await shell.run("source add hr --config crew.json --tenant crew");

  const report = await shell.json("sync --source hr --dry-run --tenant crew");

  expect(report).toMatchObject({ status: "dry_run", counts: { published: 2 }, findings: [] });
});

test("a file that does not match the checksum beside it is refused", async () => {
  const whole = "id,manager\n1,\n2,1\n";
  shell.write("summed.csv.sha256", `${createHash("sha256").update(whole).digest("hex")}  summed.csv\n`);

  const cut = await shell.run(`check ${shell.write("summed.csv", whole.slice(0, -4))}`);

  expect([cut.status, cut.stderr]).toEqual([1, expect.stringContaining("does not match summed.csv.sha256")]);
  expect((await shell.run(`check ${shell.write("summed.csv", whole)}`)).status).toBe(0);
});

test("a file with no --source is refused where the tenant's feed has another name", async () => {
  shell.write("forgot.csv", "id,manager\n1,\n2,1\n");
  await shell.run("sync forgot.csv --source hr --tenant forgot");

  const { status, stderr } = await shell.run("sync forgot.csv --tenant forgot");

  expect([status, stderr]).toEqual([1, expect.stringContaining('This tenant has "hr"')]);
  expect(await shell.json("source list --tenant forgot")).toMatchObject([{ name: "hr" }]);
});
