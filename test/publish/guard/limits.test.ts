import { describe, expect, test } from "vitest";
import { showSettings } from "../../../src/directory/tenants/shown-settings.js";
import { fileDatabase } from "../../support/database.js";
import { TestTenant } from "../../support/tenant.js";
import {
  COLUMNS,
  changed,
  companyOf,
  fileOf,
  idOf,
  type Person,
  personOf,
  sortedAlone,
  staffOf,
  update,
  verdictOf,
  without,
} from "./company.js";

const { database } = await fileDatabase();
const PEOPLE = companyOf(100);
const LEFT = { status: "Terminated" };
const MOVED = { manager: idOf(0) };

const loaded = (people = PEOPLE) => TestTenant.create(database, fileOf(people));
const staff = (count: number, skipped = 0) => staffOf(PEOPLE, count, skipped);
const night = async (people: Person[], first = PEOPLE) =>
  verdictOf(await (await loaded(first)).sync(fileOf(people)));
const dayIn = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

describe("each limit", () => {
  test.each([
    ["terminations", LEFT, 20, "churn_spike"],
    ["managers", MOVED, 20, "change_spike"],
    ["departments", { department: "Archive" }, 20, "change_spike"],
    ["emptied emails", { email: "" }, 20, "change_spike"],
    ["titles", { title: "Clerk" }, 50, "change_spike"],
    ["leave", { status: "On leave" }, 50, "change_spike"],
  ])("holds one more than it allows: %s", async (_, values, most, code) => {
    expect(await night(changed(PEOPLE, staff(most), values))).toBe("published");
    expect(await night(changed(PEOPLE, staff(most + 1), values))).toBe(code);
  });

  test("is lower for those who are only left out", async () => {
    expect(await night(without(PEOPLE, staff(10)))).toBe("published");
    expect(await night(without(PEOPLE, staff(11)))).toBe("churn_spike");
  });

  test("lets five people through, however small the source", async () => {
    const few = companyOf(10);
    expect(await night(changed(few, staffOf(few, 5), LEFT), few)).toBe("published");
    expect(await night(changed(few, staffOf(few, 6), LEFT), few)).toBe("churn_spike");
  });

  test("holds the return of six leavers, unless they have a new hire date", async () => {
    const before = changed(PEOPLE, staff(30), { ...LEFT, terminationDate: "2024-05-31" });
    const back = { status: "Active", terminationDate: "" };

    expect(await night(changed(before, staff(5), back), before)).toBe("published");
    expect(await night(changed(before, staff(6), back), before)).toBe("change_spike");
    expect(await night(changed(before, staff(30), { ...back, hireDate: "2025-02-03" }), before)).toBe(
      "published",
    );
  });

  test("does not take those who were absent for a night for leavers", async () => {
    const tenant = await loaded();
    await tenant.sync(fileOf(without(PEOPLE, staff(9))));

    expect(verdictOf(await tenant.sync(fileOf(PEOPLE)))).toBe("published");
  });

  test("adds up changes of identity, manager and access that would each pass", async () => {
    const moved = changed(PEOPLE, staff(15), MOVED);
    const { findings } = await (await loaded()).sync(fileOf(changed(moved, staff(10, 15), LEFT)));

    expect(findings[0].message).toBe(
      "This run would change the identity, manager or access of 25 of the source's 100 people (25%).",
    );
    expect(findings[0].changes).toMatchObject([
      { field: "manager", people: 15 },
      { field: "removed", people: 10 },
    ]);
  });

  test("does not add up those of separate runs", async () => {
    const tenant = await loaded();
    await update(tenant, staff(15), MOVED);

    expect(verdictOf(await update(tenant, staff(10, 15), LEFT))).toBe("published");
  });

  test("says so where all that a run would do is give access", async () => {
    const before = changed(PEOPLE, staff(30), { status: "Suspended" });
    const { findings } = await (await loaded(before)).sync(fileOf(PEOPLE));

    expect(findings[0].message).toMatch(/^This run would give access to 30 of .*, who have none now: /);
  });

  test.each(["Suspended", "Pending"])("holds access for many who were %s", async (status) => {
    const before = changed(PEOPLE, staff(30), { status, hireDate: "" });

    expect(await night(changed(before, staff(30), { status: "Active" }), before)).toBe("change_spike");
  });
});

describe("a tree that is sound and wrong", () => {
  test("the email column of 2,000 people, sorted alone, is held with examples", async () => {
    const people = companyOf(2000);
    const tenant = await loaded(people);
    const sorted = sortedAlone(people, "email");
    const misplaced = people.filter(({ email }, row) => email !== sorted[row].email);

    const { status, findings } = await tenant.sync(fileOf(sorted));

    expect([status, findings.map(({ code }) => code)]).toEqual(["held", ["change_spike"]]);
    const [{ field, people: count, examples }] = findings[0].changes ?? [];
    expect([field, count, examples.length]).toEqual(["email", misplaced.length, 3]);
    const { id, name, email } = people[1];
    expect(examples[0]).toEqual({ workerId: id, name, from: email, to: sorted[1].email });
    expect((await tenant.members()).find(({ workerId }) => workerId === id)?.email).toBe(email);
  });

  test("a manager column that is shifted by three rows is held", async () => {
    const shifted = PEOPLE.map((person, row) => ({ ...person, manager: PEOPLE[row + 3]?.manager ?? "" }));

    expect(await night(shifted)).toBe("change_spike");
  });

  test("everyone under the head is held", async () => {
    expect(await night(PEOPLE.map((person, row) => (row > 0 ? { ...person, ...MOVED } : person)))).toBe(
      "change_spike",
    );
  });

  test("links that are held count, so the rest does not slip through", async () => {
    const moved = changed(PEOPLE, staff(10), MOVED);
    const ownManagers = staff(15, 10);

    expect(
      await night(moved.map((one) => (ownManagers.includes(one.id) ? { ...one, manager: one.id } : one))),
    ).toBe("change_spike");
  });

  test("an id column that was sorted alone is one finding", async () => {
    const people = PEOPLE.toSorted((a, b) => a.name.localeCompare(b.name));

    const { status, findings } = await (await loaded(people)).sync(fileOf(sortedAlone(people, "id")));

    expect([status, findings.map(({ code }) => code)]).toEqual(["held", ["change_spike"]]);
    expect(findings[0].changes?.map(({ field }) => field).sort()).toEqual(["email", "name"]);
  });

  test.each([{ status: "Lyon" }, { id: "" }])(
    "many rows with %o hold the rest, if that changes anyone",
    async (values) => {
      const broken = changed(PEOPLE, staff(30), values);

      expect(await night(changed(broken, staff(2, 30), MOVED))).toBe("change_spike");
      expect(await night(broken)).toBe("published");
    },
  );

  test.each([-30, 30])("a mass change that is dated %i days from now is held", async (days) => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(fileOf(PEOPLE), { effective: dayIn(-90) });
    const rows = staff(30).map((id) => `${id},Archive,${dayIn(days)}`);

    expect(verdictOf(await update(tenant, staff(30), MOVED, { effective: dayIn(days) }))).toBe(
      "change_spike",
    );
    expect(verdictOf(await update(tenant, staff(30), { terminationDate: dayIn(days) }))).toBe("churn_spike");
    const dated = await tenant.sync(["Employee ID,Department,Effective Date", ...rows], {
      incremental: true,
    });
    expect(verdictOf(dated)).toBe("change_spike");
  });
});

describe("what is no change", () => {
  test("filling a blank", async () => {
    const blank = PEOPLE.map((person, row) => (row < 5 ? person : { ...person, email: "", department: "" }));

    expect(await night(PEOPLE, blank)).toBe("published");
  });

  test("letter case and spacing", async () => {
    const shouted = PEOPLE.map((one) => ({
      ...one,
      name: one.name.toUpperCase(),
      title: one.title.replace("n", " n"),
    }));

    expect(await night(shouted)).toBe("published");
  });

  test("the same managers, named by email", async () => {
    const byEmail = PEOPLE.map((one) => ({
      ...one,
      manager: PEOPLE.find(({ id }) => id === one.manager)?.email,
    }));

    const report = await (await loaded()).sync(fileOf(byEmail), { mapping: { managerBy: "email" } });

    expect(report).toMatchObject({ status: "published", findings: [], counts: { changed: 0 } });
  });

  test("contracts that are extended", async () => {
    const ending = (days: number) => changed(PEOPLE, staff(30), { terminationDate: dayIn(days) });

    expect(await night(ending(200), ending(20))).toBe("published");
  });

  test("a second source that agrees with the first, or catches up with it", async () => {
    const tenant = await loaded();
    const directory = (people: Person[]) =>
      tenant.sync(fileOf(people, COLUMNS.slice(0, 6)), { source: "directory" });
    const moved = changed(PEOPLE, staff(40), { ...MOVED, department: "Archive" });

    expect(verdictOf(await directory(PEOPLE))).toBe("published");
    await tenant.sync(fileOf(moved));
    await tenant.decide("change_spike", { kind: "approve" });
    expect(verdictOf(await directory(moved))).toBe("published");
  });

  test("hires, however many", async () => {
    expect(await night([...PEOPLE, ...Array.from({ length: 80 }, (_, row) => personOf(100 + row))])).toBe(
      "published",
    );
  });
});

describe("the sum of 24 hours", () => {
  test("nine incremental files of five terminations stop at the limit", async () => {
    const people = companyOf(50).map((person, row) => (row > 0 ? { ...person, ...MOVED } : person));
    const tenant = await loaded(people);
    const verdicts = [];

    for (let file = 0; file < 9; file += 1)
      verdicts.push(verdictOf(await update(tenant, staffOf(people, 5, 5 * file), LEFT)));

    expect(verdicts).toEqual(["published", "published", ...Array(7).fill("churn_spike")]);
    expect(await tenant.members()).toHaveLength(40);
  });

  test("five shrinking complete files stop at the limit", async () => {
    const tenant = await loaded();
    const verdicts = [];

    for (const gone of [6, 12, 18, 24, 30])
      verdicts.push(verdictOf(await tenant.sync(fileOf(without(PEOPLE, staff(gone))))));

    expect(verdicts).toEqual(["published", ...Array(4).fill("churn_spike")]);
    expect((await tenant.findings())[0].message).toContain("with 6 people removed in the last day");
  });

  test("counts a person once, and forgets them after a day", async () => {
    const tenant = await loaded();
    const move = async (ids: string[], department: string) =>
      verdictOf(await update(tenant, ids, { department }));

    for (const department of ["Annex", "Bay", "Cellar"])
      expect(await move(staff(20), department)).toBe("published");
    expect(await move(staff(1, 20), "Annex")).toBe("change_spike");
    await tenant.select(
      `update run_changes set published_at = published_at - interval '24 hours'
       where source_id in (select id from sources where tenant_id = $1)`,
    );
    expect(await move(staff(20, 21), "Annex")).toBe("published");
  });

  test("leaves out dry runs, and runs that were undone", async () => {
    const tenant = await loaded();
    await update(tenant, staff(15), MOVED, { dryRun: true });
    const { runId } = await update(tenant, staff(15, 15), MOVED);
    await tenant.request({ undo: Number(runId?.slice(2)) });

    expect(verdictOf(await update(tenant, staff(15, 30), MOVED))).toBe("published");
  });
});

describe("the settings", () => {
  test("churn.percent=100 switches every limit off", async () => {
    const tenant = await loaded();
    await tenant.request({ settings: { churn: { percent: 100 } } });

    expect(verdictOf(await tenant.sync(fileOf(sortedAlone(PEOPLE.slice(0, 30), "email"))))).toBe("published");
  });

  test("a raised churn.percent raises the limits that are not set", async () => {
    const tenant = await loaded();
    await tenant.request({ settings: { churn: { percent: 35, changePercent: 8 } } });

    expect((await showSettings(database, tenant.id)).churn).toEqual({
      people: 5,
      percent: 35,
      absentPercent: 35,
      lastRowsPercent: 35,
      changePercent: 8,
      otherFieldPercent: 50,
      returnPercent: 35,
    });
    expect(verdictOf(await tenant.sync(fileOf(PEOPLE.slice(0, 70))))).toBe("published");
    expect(verdictOf(await update(tenant, staff(9, 30), MOVED))).toBe("change_spike");
  });
});
