import { describe, expect, it } from "vitest";
import { readProfile } from "../../src/directory/people/profile.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const HEADER = "id,manager,status,hire date,termination date";
const withB = (cells: string): string[] => [
  HEADER,
  "A,,Active,2010-01-01,",
  "C,A,Active,2010-01-01,",
  `B,A,${cells}`,
];
const [WITH, WITHOUT] = ["A B>A C>A", "A C>A"];

async function employing(cells = "Active,2015-01-01,"): Promise<TestTenant> {
  const tenant = await TestTenant.create(database);
  await tenant.sync(withB(cells), { effective: "2020-01-01" });
  return tenant;
}

describe("a termination", () => {
  it("that is learnt late takes effect after the last day worked", async () => {
    const tenant = await employing();

    await tenant.sync(withB("Terminated,2015-01-01,2024-03-31"));

    expect(await tenant.treesOn("2024-03-31T23:59", "2024-04-01")).toEqual([WITH, WITHOUT]);
    await tenant.expectSound();
  });

  it.each(["2024-02-29", "2024-05-31"])("whose date is corrected to %s moves", async (lastDay) => {
    const tenant = await employing();
    await tenant.sync(withB("Terminated,2015-01-01,2024-03-31"));

    await tenant.sync(withB(`Terminated,2015-01-01,${lastDay}`));

    const dayAfter = new Date(Date.parse(lastDay) + 86_400_000).toISOString();
    expect(await tenant.treesOn(lastDay, dayAfter)).toEqual([WITH, WITHOUT]);
  });

  it("that is to come can be moved and withdrawn", async () => {
    const tenant = await employing("Active,2015-01-01,2071-01-31");
    expect(await tenant.treesOn("2071-01-31", "2071-02-01")).toEqual([WITH, WITHOUT]);

    await tenant.sync(withB("Active,2015-01-01,2071-02-28"));
    expect(await tenant.treesOn("2071-02-28", "2071-03-01")).toEqual([WITH, WITHOUT]);

    await tenant.sync(withB("Active,2015-01-01,9999-12-31"));
    expect([await tenant.tree({ asOf: "2071-03-01" }), await tenant.findings()]).toEqual([WITH, []]);
  });

  it("that is to come outlives a snapshot with no column for it", async () => {
    const snapshot = ["id,manager", "A,", "B,A", "C,A"];
    const tenant = await TestTenant.create(database, snapshot);
    await tenant.sync(["id,termination date", "B,2071-01-31"], { incremental: true });

    await tenant.sync(snapshot);

    expect(await tenant.treesOn("2071-01-31", "2071-02-01")).toEqual([WITH, WITHOUT]);
  });

  it("of a manager that is to come suspends them on the day, and is no finding before", async () => {
    const tenant = await TestTenant.create(database, [
      ...withB("Active,2015-01-01,2071-01-31"),
      "D,B,Active,,",
    ]);

    expect(await tenant.tree({ asOf: "2071-02-01" })).toBe("A B>A:suspended C>A D>B");
    expect(await tenant.findings()).toEqual([]);
  });
});

describe("a hire who is to come", () => {
  it("starts on the day, and can be put off", async () => {
    const tenant = await employing("Active,2071-02-01,");
    expect(await tenant.treesOn("2071-01-31", "2071-02-01")).toEqual([WITHOUT, WITH]);

    await tenant.sync(withB("Active,2071-03-01,"));
    expect(await tenant.treesOn("2071-02-01", "2071-03-01")).toEqual([WITHOUT, WITH]);
  });

  it("is withdrawn by leaving the complete file, but not by one that never had them", async () => {
    const tenant = await employing("Active,2071-02-01,");
    await tenant.sync([HEADER, "N,A,Active,2071-02-01,"], { incremental: true });

    await tenant.sync(withB("").slice(0, 3));

    expect(await tenant.tree({ asOf: "2071-02-01" })).toBe("A C>A N>A");
  });

  it("takes over a report who names them early, on the day", async () => {
    const tenant = await TestTenant.create(database, withB("Active,2015-01-01,"));

    await tenant.sync([HEADER, "N,A,Active,2071-02-01,", "B,N,Active,2015-01-01,"], { incremental: true });

    expect([await tenant.tree(), await tenant.tree({ asOf: "2071-02-01" })]).toEqual([WITH, "A B>N C>A N>A"]);
    expect(await tenant.findings()).toMatchObject([
      { message: expect.stringMatching(/until 2071-02-01: B reports to N, who has not started yet/) },
    ]);
  });
});

it("leave keeps the membership, for just its own period", async () => {
  const tenant = await TestTenant.create(
    database,
    "A!2020-01-01 B>A!2020-01-01 B>A:on_leave!2024-03-01 B>A!2024-06-01",
  );

  expect(await tenant.treesOn("2024-02-29", "2024-03-01", "2024-06-01")).toEqual([
    "A B>A",
    "A B>A:on_leave",
    "A B>A",
  ]);
});

describe("an end before its start", () => {
  it("is a rehire where the earlier spell is known", async () => {
    const tenant = await employing("Active,2015-01-01,2021-12-31");
    const [, before] = await tenant.members({ asOf: "2021-01-01" });

    await tenant.sync(withB("Active,2024-01-01,2021-12-31"), { effective: "2024-01-01" });

    expect(await tenant.treesOn("2023-01-01", "2024-01-01")).toEqual([WITHOUT, WITH]);
    expect([(await tenant.members())[1]?.personId, await tenant.findings()]).toEqual([before?.personId, []]);
  });

  it.each([
    { status: "Active", code: "unreadable_value", tree: WITH },
    { status: "Terminated", code: "invalid_record", tree: WITHOUT },
  ])("is otherwise a finding on that person alone: $status gives $code", async ({ status, code, tree }) => {
    const tenant = await TestTenant.create(database, withB(`${status},2024-01-01,2021-12-31`));

    expect(await tenant.findings()).toMatchObject([
      {
        code,
        workers: ["B"],
        lines: [4],
        message: expect.stringContaining("2021-12-31 is before the hire date 2024-01-01"),
      },
    ]);
    expect(await tenant.tree()).toBe(tree);
  });
});

describe("a leaver who is brought back by hand", () => {
  const RESURRECT = { worker: "B", field: "status", value: "active", onlyIfLeft: true } as const;
  const LEFT = withB("Terminated,2015-01-01,2024-03-31");

  async function resurrected(): Promise<TestTenant> {
    const tenant = await employing();
    await tenant.sync(LEFT);
    await tenant.request({ ...RESURRECT, effective: "2024-05-01" });
    return tenant;
  }

  it("gets a version from the source manual, and the gap stays in history", async () => {
    const tenant = await resurrected();

    expect(await tenant.treesOn("2024-04-15", "2024-05-01")).toEqual([WITHOUT, WITH]);
    expect((await tenant.timeline("B")).slice(-2)).toEqual([
      "2024-05-01 manual: status active, terminationDate null",
      "2024-05-01 hr: manager A, sa main",
    ]);
    await tenant.expectSound();
  });

  it.each([
    { when: "the feed repeats itself", feed: LEFT, tree: WITH, overrides: 1, codes: [] },
    { when: "the feed drops their row", feed: LEFT.slice(0, 3), tree: WITH, overrides: 1, codes: [] },
    { when: "the feed agrees", feed: withB("Active,2015-01-01,"), tree: WITH, overrides: 0, codes: [] },
    {
      when: "the feed ends them anew",
      feed: withB("Terminated,2015-01-01,2024-09-30"),
      tree: WITHOUT,
      overrides: 0,
      codes: [],
    },
  ])("has the tree $tree when $when", async ({ feed, tree, overrides, codes }) => {
    const tenant = await resurrected();

    const { findings } = await tenant.sync(feed);

    expect([await tenant.tree(), findings.map(({ code }) => code)]).toEqual([tree, codes]);
    expect(await tenant.overrides()).toHaveLength(overrides);
    await tenant.expectSound();
  });

  it("must have left", async () => {
    await expect((await employing()).request(RESURRECT)).rejects.toThrow("B is no leaver");
  });
});

describe("a person with several positions", () => {
  const POSITIONS = "id,manager,position id,primary,employment type,termination date,effective date";
  const OTHERS = ["A,,P1,yes,Employee,,2020-01-01", "C,A,P3,yes,Employee,,2020-01-01"];

  it("reports by the primary one, and by the other once that has ended", async () => {
    const tenant = await TestTenant.create(database, [
      POSITIONS,
      ...OTHERS,
      "B,A,P2,yes,Employee,2024-06-30,2020-01-01",
      "B,C,P9,no,Contractor,2071-01-31,2024-03-01",
    ]);

    expect(await tenant.treesOn("2024-06-30", "2024-07-01", "2071-02-01")).toEqual([
      WITH,
      "A B>C C>A",
      WITHOUT,
    ]);
    expect(await tenant.timeline("B")).toContain(
      "2024-07-01 hr: positionId P9, employmentType Contractor, terminationDate 2071-01-31, manager C",
    );
    expect((await readProfile(database, tenant.id, "B")).positions).toMatchObject([
      { positionId: "P2", primary: true, status: "terminated" },
      { positionId: "P9", primary: false, status: "active" },
    ]);
  });

  it("keeps those that an incremental file does not name", async () => {
    const tenant = await TestTenant.create(database, [
      POSITIONS,
      ...OTHERS,
      "B,A,P2,yes,Employee,,2020-01-01",
    ]);

    await tenant.sync([POSITIONS, "B,C,P9,no,Contractor,,2024-03-01"], { incremental: true });
    await tenant.sync(["id,position id,termination date", "B,P2,2024-06-30"], { incremental: true });

    expect(await tenant.treesOn("2024-06-30", "2024-07-01")).toEqual([WITH, "A B>C C>A"]);
    await tenant.expectSound();
  });
});
