import { describe, expect, it } from "vitest";
import { clockOf, fileDatabase } from "../support/database.js";
import { team } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const [JAN, MAR, APR, JUN, SEP] = ["2024-01-01", "2024-03-01", "2024-04-01", "2024-06-01", "2024-09-01"];
const [SOON, LATER] = ["2071-02-01", "2071-03-01"];

async function since(effective: string, roster: string): Promise<TestTenant> {
  const tenant = await TestTenant.create(database);
  await tenant.sync(roster, { effective });
  return tenant;
}

const on = (effective: string) => ({ effective, incremental: true });

describe("a back-dated change", () => {
  it("lasts until the source's next change of the same value, and leaves other values alone", async () => {
    const tenant = await since(JAN, "A B>A C>A D>A");
    await tenant.sync("B>A#Lead", on(JUN));
    await tenant.sync("B>D#Lead", on(SEP));
    const beforeTheNews = await clockOf(database);

    const { notes } = await tenant.sync("B>C", on(MAR));

    expect(await tenant.treesOn(JAN, MAR, JUN, SEP)).toEqual([
      "A B>A C>A D>A",
      "A B>C C>A D>A",
      "A B>C#Lead C>A D>A",
      "A B>D#Lead C>A D>A",
    ]);
    expect(await tenant.tree({ asOf: JUN, knownAt: beforeTheNews })).toBe("A B>A#Lead C>A D>A");
    expect(notes).toEqual(["This changes the history of 1 person from 2024-03-01 on."]);
    await tenant.expectSound();
  });

  it("reaches today through snapshots that only repeated the old value", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("A B>A C>A#Buyer");

    await tenant.sync("B>C", on(MAR));

    expect(await tenant.tree()).toBe("A B>C C>A#Buyer");
  });

  it.each([
    ["in order", [MAR, SEP]],
    ["the later first", [SEP, MAR]],
  ])("in complete files that come %s gives each its own tree", async (_, dates) => {
    const rosters = { [MAR]: "A B>A C>B L>C", [SEP]: "A C>A B>C N>B" };
    const tenant = await TestTenant.create(database);

    for (const effective of dates) await tenant.sync(rosters[effective] as string, { effective });

    expect(await tenant.treesOn(JAN, MAR, SEP)).toEqual(["", "A B>A C>B L>C", "A B>C C>A N>B"]);
    expect(await tenant.findings()).toEqual([]);
    await tenant.expectSound();
  });

  it("in a complete file closes nobody who was first seen later", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("N>B", on(JUN));

    await tenant.sync("A B>A", { effective: MAR });

    expect(await tenant.treesOn(MAR, JUN)).toEqual(["A B>A", "A B>A N>B"]);
  });

  it("that is a bad correction keeps the last good link of that date", async () => {
    const tenant = await since(JAN, "A B>A C>B");

    await tenant.sync("A B>Z C>B", { effective: JAN });

    expect([await tenant.tree({ asOf: JAN }), await tenant.errors()]).toEqual([
      "A B>A C>B",
      ["manager_not_found B"],
    ]);
  });
});

describe("a link that is fine today, but not for all of its time", () => {
  async function withLoopInMarch(): Promise<TestTenant> {
    const tenant = await since(JAN, "A B>A C>B");
    await tenant.sync("C>A", on(JUN));
    await tenant.sync("B>C", on(MAR));
    return tenant;
  }

  it("is held whole, and its finding names the period", async () => {
    const tenant = await withLoopInMarch();

    expect(await tenant.treesOn(MAR, JUN)).toEqual(["A B>A C>B", "A B>A C>A"]);
    expect(await tenant.findings()).toMatchObject([
      {
        code: "cycle",
        message: "From 2024-03-01 until 2024-06-01: B reports to C, who reports to B.",
        periods: [{ from: "2024-03-01T00:00:00.000Z", to: "2024-06-01T00:00:00.000Z" }],
      },
    ]);
    await tenant.expectSound();
  });

  it("is not held for the time before a move to another SA, if the move is what is wrong", async () => {
    const tenant = await since(JAN, "H");

    await tenant.sync(`A@west!${JAN} A!${SEP}`, { incremental: true });

    expect(await tenant.treesOn(JAN, SEP)).toEqual(["A@west H", "A@west H"]);
    expect(await tenant.errors()).toEqual(["no_root A H"]);
  });

  it("is not a move to another SA, where the loop was there without it", async () => {
    const tenant = await since(JAN, "A B>A C>B");
    await tenant.sync("B>C", on(JAN));
    await tenant.sync("B>A", on(SEP));

    await tenant.sync("C>B@west", on(JUN));

    expect(await tenant.treesOn(JUN, SEP)).toEqual(["A B>A C@west", "A B>A C@west"]);
  });

  it("stays held, under the same id, while other things change", async () => {
    const tenant = await withLoopInMarch();

    await tenant.sync("A B>C C>A#Buyer N>A");

    expect(await tenant.tree()).toBe("A B>A C>A#Buyer N>A");
    expect(await tenant.findings()).toMatchObject([{ id: "f_1", code: "cycle" }]);
  });

  it.each([
    ["the other link is dated back too", "C>A!2024-03-01", "A B>C C>A"],
    ["it is dated again", "B>A!2024-03-01 B>C!2024-06-01", "A B>A C>B"],
  ])("is published once %s", async (_, rows, inMarch) => {
    const tenant = await withLoopInMarch();

    await tenant.sync(rows, { incremental: true });

    expect([...(await tenant.treesOn(MAR, JUN)), await tenant.errors()]).toEqual([inMarch, "A B>C C>A", []]);
  });

  it("can be decided, from the start of the period or from another date", async () => {
    const tenant = await withLoopInMarch();
    const decision = { kind: "manager", manager: "C", worker: "B" } as const;
    await expect(tenant.decide("cycle", decision)).rejects.toThrow("That would close a loop");

    await tenant.request({ finding: 1, decision, effective: JUN });

    expect(await tenant.treesOn(MAR, JUN)).toEqual(["A B>A C>B", "A B>C C>A"]);
    await tenant.expectSound();
  });

  it.each([
    { fault: "leaves two roots", later: "A>B B", change: "B", code: "multiple_roots", until: JUN },
    {
      fault: "leads to someone not hired yet",
      later: "M>A",
      change: "B>M",
      code: "manager_not_found",
      until: JUN,
    },
  ])("is a finding if it $fault", async ({ later, change, code, until }) => {
    const tenant = await since(JAN, "A B>A C>B D>A");
    await tenant.sync(later, on(JUN));
    const before = await tenant.treesOn(MAR, JUN);

    const { findings } = await tenant.sync(change, on(MAR));

    expect(findings).toMatchObject([
      { code, message: expect.stringContaining(`From ${MAR} until ${until}: `) },
    ]);
    expect(await tenant.treesOn(MAR, JUN)).toEqual(before);
  });

  it("is held if it closes a loop with a move that is to come, until that move is withdrawn", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("C>B", on(SOON));

    const { findings } = await tenant.sync("A B>C C>A");
    expect(findings).toMatchObject([
      { code: "cycle", message: expect.stringContaining(`From ${SOON} on: `) },
    ]);
    expect([await tenant.tree(), await tenant.tree({ asOf: SOON })]).toEqual(["A B>A C>A", "A B>A C>B"]);

    await tenant.sync("C>A", on(SOON));
    expect([await tenant.tree(), await tenant.tree({ asOf: SOON }), await tenant.errors()]).toEqual([
      "A B>C C>A",
      "A B>C C>A",
      [],
    ]);
  });

  it("is let through from when later news ends the loop", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("C>B", on(JUN));
    await tenant.sync("B>C", on(MAR));

    await tenant.sync("C>A", on(SEP));

    expect(await tenant.treesOn(MAR, JUN, SEP)).toEqual(["A B>A C>A", "A B>A C>B", "A B>C C>A"]);
    expect(await tenant.errors()).toEqual([]);
    await tenant.expectSound();
  });
});

describe("a fault that is over", () => {
  it("closes when a later file mends it, and a back-dated change does not bring it back", async () => {
    const tenant = await since(JAN, "A B>A C>Z");
    await tenant.sync("A B>A C>B", { effective: JUN });

    await tenant.sync("C>Z#Buyer", on(MAR));

    expect([await tenant.tree(), await tenant.findings()]).toEqual(["A B>A C>B#Buyer", []]);
  });

  it("stays open if it arrived as history, until it is dismissed", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("B>C", on(JUN));
    await tenant.sync("B>Z", on(MAR));

    await tenant.sync("A B>C C>A N>A");
    expect(await tenant.errors()).toEqual(["manager_not_found B"]);

    await tenant.decide("manager_not_found", { kind: "dismiss" });
    await tenant.sync("N>B", on(APR));
    expect(await tenant.errors()).toEqual([]);
  });
});

describe("a change that is dated ahead", () => {
  it("is not there today, and is there on its day with no further sync", async () => {
    const tenant = await since(JAN, "A B>A C>A");

    const { counts, notes } = await tenant.sync("B>C N>B", on(SOON));

    expect(counts).toMatchObject({ published: 3, added: 0, changed: 0, scheduled: 2 });
    expect(notes).toEqual([`The next change that is dated ahead takes effect on ${SOON}.`]);
    expect(await tenant.treesOn("2071-01-31T23:59:59.999", SOON)).toEqual(["A B>A C>A", "A B>C C>A N>B"]);
  });

  it("outlives snapshots that repeat today's value, or change another", async () => {
    const tenant = await since(JAN, "A B>A C>A");
    await tenant.sync("B>C N>B", on(SOON));

    await tenant.sync("A B>A#Buyer C>A");

    expect(await tenant.tree({ asOf: SOON })).toBe("A B>C#Buyer C>A N>B");
  });

  it("is withdrawn without a trace by restating its date", async () => {
    const tenant = await since(JAN, "A B>A C>A D>A");
    await tenant.sync("B>C", on(SOON));

    expect((await tenant.sync("B>A", on(SOON))).counts.scheduled).toBe(0);
    await tenant.sync("B>D", { incremental: true });

    expect(await tenant.tree({ asOf: SOON })).toBe("A B>D C>A D>A");
  });

  it("is moved, and withdrawn, by a complete file that dates it otherwise or lacks it", async () => {
    const today = `A!${JAN} B>A!${JAN} C>A!${JAN}`;
    const tenant = await TestTenant.create(database, `${today} B>C!${SOON} N>A!${SOON}`);

    await tenant.sync(`${today} B>C!${LATER}`);
    expect(await tenant.treesOn(SOON, LATER)).toEqual(["A B>A C>A", "A B>C C>A"]);

    await tenant.sync(today);
    expect(await tenant.tree({ asOf: LATER })).toBe("A B>A C>A");
    await tenant.expectSound();
  });

  it("is held if it would close a loop then", async () => {
    const tenant = await since(JAN, "A B>A C>B");

    const { findings } = await tenant.sync("B>C", on(SOON));

    expect(findings).toMatchObject([
      { code: "cycle", periods: [{ from: `${SOON}T00:00:00.000Z`, to: null }] },
    ]);
    expect(await tenant.tree({ asOf: SOON })).toBe("A B>A C>B");
  });

  it("is shown by a dry run as of its own date", async () => {
    const tenant = await since(JAN, "A B>A C>A");

    const { changes } = await tenant.sync("B>C", { ...on(SOON), dryRun: true });

    expect(changes?.movers).toMatchObject([{ workerId: "B", manager: "C" }]);
    expect(await tenant.tree({ asOf: SOON })).toBe("A B>A C>A");
  });

  it.each([MAR, SOON])("in a file that is cut short is held, dated %s as today", async (effective) => {
    const tenant = await since(JAN, team(9));

    expect(await tenant.sync(team(2), { effective })).toMatchObject({ status: "held" });

    await tenant.decide("churn_spike", { kind: "approve" });
    expect(await tenant.tree({ asOf: effective })).toBe("1>A 2>A A");
  });
});

describe("a job history", () => {
  const HISTORY = `A!${JAN} C>A!${JAN} B>A#Clerk!${JAN} B>C#Clerk!${MAR} B>C#Lead!${JUN} B>C:terminated#Lead!${SEP}`;

  it("gives each of a person's rows its own time", async () => {
    const tenant = await TestTenant.create(database, HISTORY);

    expect(await tenant.treesOn(JAN, MAR, JUN, SEP)).toEqual([
      "A B>A#Clerk C>A",
      "A B>C#Clerk C>A",
      "A B>C#Lead C>A",
      "A C>A",
    ]);
    expect(await tenant.findings()).toEqual([]);
  });

  it("writes nothing when it comes again in another order", async () => {
    const tenant = await TestTenant.create(database, HISTORY);
    const writes = await tenant.countWrites();

    const { runId } = await tenant.sync(HISTORY.split(" ").reverse().join(" "));

    expect(await tenant.countWrites()).toBe(writes);
    expect(await tenant.select("select from claims where run_id = $2 and $1 > 0", runId?.slice(2))).toEqual(
      [],
    );
  });

  it("takes in a row that is put between two others, and the later row still holds", async () => {
    const tenant = await TestTenant.create(database, HISTORY);

    await tenant.sync(`${HISTORY} B>A#Buyer!${APR}`);

    expect(await tenant.treesOn(APR, JUN)).toEqual(["A B>A#Buyer C>A", "A B>C#Lead C>A"]);
  });

  it("keeps rows that have only dropped out of the export", async () => {
    const tenant = await TestTenant.create(database, `A!${JAN} C>A!${JAN} B>A!${JAN}`);

    await tenant.sync(`A!${JAN} C>A!${JAN} B>C!${JUN}`);

    expect(await tenant.treesOn(MAR, JUN)).toEqual(["A B>A C>A", "A B>C C>A"]);
  });

  it("lets someone wait, with no finding, until their manager's history starts", async () => {
    const tenant = await TestTenant.create(database, `A!${MAR} D>A!${MAR} B>A!${JUN} C>B!${JAN}`);

    expect(await tenant.treesOn(JAN, MAR, JUN)).toEqual(["", "A D>A", "A B>A C>B D>A"]);
    expect(await tenant.findings()).toEqual([]);
  });

  it("with two values for one instant holds that person for that period alone, until a row is picked", async () => {
    const tenant = await TestTenant.create(database, `${HISTORY} B>A#Buyer!${MAR} N>C!${APR}`);
    expect(await tenant.findings()).toMatchObject([
      {
        code: "duplicate_id",
        workers: ["B"],
        lines: [5, 8],
        message: expect.stringMatching(`^From ${MAR} until ${JUN}: `),
      },
    ]);
    expect(await tenant.treesOn(APR, JUN)).toEqual(["A B>A#Clerk C>A N>C", "A B>C#Lead C>A N>C"]);

    await tenant.decide("duplicate_id", { kind: "row", line: 8 });

    expect([await tenant.tree({ asOf: APR }), await tenant.findings()]).toEqual(["A B>A#Buyer C>A N>C", []]);
  });

  it.each([
    { date: "next week", code: "invalid_record" },
    { date: "2207-03-01", code: "unreadable_value" },
  ])("with a row dated $date keeps what it had, and says so", async ({ date, code }) => {
    const rows = ["id,manager,title,effective date", `A,,,${JAN}`, `B,A,Clerk,${JAN}`, `B,A,Buyer,${MAR}`];
    const tenant = await TestTenant.create(database, rows);

    const { findings } = await tenant.sync([...rows, `B,A,Lead,${date}`]);

    expect(findings).toMatchObject([{ code, workers: ["B"] }]);
    expect([...(await tenant.treesOn(JAN)), await tenant.tree()]).toEqual(["A B>A#Clerk", "A B>A#Buyer"]);
  });
});
