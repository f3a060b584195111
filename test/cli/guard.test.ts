import { expect, test } from "vitest";
import { changed, companyOf, fileOf, idOf, type Person, staffOf } from "../publish/guard/company.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { fileWorker } from "../support/worker.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
(await fileWorker(database)).watchOutbox();

const PEOPLE = companyOf(30);
const write = (name: string, people: Person[]) => shell.write(name, `${fileOf(people).join("\n")}\n`);

test("a reorganisation is previewed, held with examples, listed as blocking its source, and approved", async () => {
  const moved = write("moved.csv", changed(PEOPLE, staffOf(PEOPLE, 9), { manager: idOf(0) }));
  const example = `${PEOPLE[20].name} (E1020): ${PEOPLE[4].name} (E1004) → ${PEOPLE[0].name} (E1000)`;
  await shell.run(`sync ${write("people.csv", PEOPLE)}`);

  const preview = await shell.run(`sync ${moved} --dry-run`);
  expect([preview.status, preview.stdout]).toEqual([
    2,
    expect.stringContaining("Dry run: it would be held."),
  ]);

  for (const command of [`sync ${moved}`, "quarantine list", "quarantine show f_1"]) {
    const { stdout } = await shell.run(command);
    expect(stdout).toContain(`    manager: 9 people\n      ${example}\n`);
  }
  expect(await shell.json("quarantine list")).toMatchObject([
    { code: "change_spike", severity: "error", changes: [{ field: "manager", people: 9 }] },
  ]);
  expect((await shell.run("source list")).stdout).toMatch(/file is blocked since .*: run r_\d+ is held/);
  expect(await shell.json("source list")).toMatchObject([{ blocked: { finding: "f_1", status: "held" } }]);

  expect((await shell.run("quarantine resolve f_1 --approve --reason Reorganised")).status).toBe(0);
  expect(JSON.stringify(await shell.json("source list"))).not.toContain("blocked");
});
