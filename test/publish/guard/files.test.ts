import { describe, expect, test } from "vitest";
import { fetchPull } from "../../../src/ingest/runs/fetch-pull.js";
import { receiveFile } from "../../../src/ingest/runs/receive.js";
import { resolveSource, sourceSchema } from "../../../src/platform/config/source.js";
import { TestFolder } from "../../connectors/folder/fixtures.js";
import { fileDatabase } from "../../support/database.js";
import { noProgress, TestTenant } from "../../support/tenant.js";
import { changed, companyOf, fileOf, idOf, type Person, staffOf, verdictOf, without } from "./company.js";

const { database } = await fileDatabase();

describe("a file that ends early", () => {
  test.each([
    [30, 24, "churn_spike"],
    [2000, 1610, "churn_spike"],
    [100, 94, "churn_spike"],
    [100, 95, "published"],
  ])("of %i rows, after %i: %s", async (size, kept, verdict) => {
    const people = companyOf(size);
    const tenant = await TestTenant.create(database, fileOf(people));

    expect(verdictOf(await tenant.sync(fileOf(people.slice(0, kept))))).toBe(verdict);
  });

  test("is held where only its changes are read, and on a night with a leaver too", async () => {
    const people = companyOf(2020);
    const tenant = await TestTenant.create(database, fileOf(people));
    const second = without(people, [idOf(900)]);
    expect(verdictOf(await tenant.sync(fileOf(second)))).toBe("published");

    const { status, findings } = await tenant.sync(fileOf(without(second, [idOf(1200)]).slice(0, -7)));

    expect([status, findings[0].workers.length]).toEqual(["held", 8]);
    expect(findings[0].message).toContain("lacks the last 7 rows of the one before");
  });

  test("passes if its last rows were leavers already", async () => {
    const people = companyOf(60).map((person, row) =>
      row < 50 ? person : { ...person, status: "Terminated" },
    );
    const tenant = await TestTenant.create(database, fileOf(people));

    expect(verdictOf(await tenant.sync(fileOf(people.slice(0, 50))))).toBe("published");
  });
});

describe("an old export in a drop folder", () => {
  const PEOPLE = companyOf(40);

  async function dropFolder() {
    const folder = new TestFolder();
    const tenant = await TestTenant.create(database);
    const config = await resolveSource(
      sourceSchema.parse({ kind: "csv", path: folder.path, quietSeconds: 0 }),
      ".",
    );
    await tenant.request({ source: "hr", config });
    async function drop(name: string, people: Person[]) {
      folder.put(name, `${fileOf(people).join("\n")}\n`);
      const runId = await receiveFile(database, undefined, {
        tenantId: tenant.id,
        actor: "hr",
        source: "hr",
        dryRun: false,
      });
      await fetchPull(database, runId, noProgress);
      return tenant.finish(runId);
    }
    return { tenant, drop, first: await drop("a people.csv", PEOPLE) };
  }

  test.each([{ status: "Terminated" }, { terminationDate: "2060-01-31" }])(
    "is held if it undoes %o",
    async (ending) => {
      const { tenant, drop, first } = await dropFolder();
      const leavers = staffOf(PEOPLE, 1);
      await drop("b people.csv", changed(PEOPLE, leavers, ending));

      const copy = await drop("people - Copy.csv", PEOPLE);

      expect([verdictOf(copy), copy.findings[0].workers]).toEqual(["change_spike", leavers]);
      expect(copy.findings[0].message).toContain(`a copy of that of run ${first.runId}`);
      await tenant.decide("change_spike", { kind: "approve" });
      expect(await tenant.members({ asOf: "2060-06-01" })).toHaveLength(40);
    },
  );

  test("passes if it only lists again those who were absent", async () => {
    const { drop } = await dropFolder();
    await drop("b people.csv", without(PEOPLE, staffOf(PEOPLE, 2)));

    expect(verdictOf(await drop("c people.csv", PEOPLE))).toBe("published");
  });

  test("passes if an operator names the file", async () => {
    const { tenant, drop } = await dropFolder();
    await drop("b people.csv", changed(PEOPLE, staffOf(PEOPLE, 1), { status: "Terminated" }));

    expect(verdictOf(await tenant.sync(fileOf(PEOPLE)))).toBe("published");
  });
});
