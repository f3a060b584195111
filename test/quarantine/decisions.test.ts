import { describe, expect, it } from "vitest";
import { listAudit } from "../../src/directory/audit-trail.js";
import type { Decision } from "../../src/directory/requests/requests.js";
import { fileDatabase } from "../support/database.js";
import { team } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

describe.each<{ code: string; decision: Decision; feeds: string[]; tree: string }>([
  {
    code: "cycle",
    decision: { kind: "manager", manager: "A" },
    feeds: ["A D>A B>C C>B"],
    tree: "A B>A C>B D>A",
  },
  {
    code: "cycle",
    decision: { kind: "manager", manager: "A", worker: "C" },
    feeds: ["A D>A B>C C>B"],
    tree: "A B>C C>A D>A",
  },
  {
    code: "manager_not_found",
    decision: { kind: "manager", manager: "D" },
    feeds: ["A D>A B>Z C>Z"],
    tree: "A B>D C>D D>A",
  },
  { code: "no_root", decision: { kind: "make_root", worker: "A" }, feeds: ["A>B B>A"], tree: "A B>A" },
  {
    code: "no_root",
    decision: { kind: "make_root", worker: "X", attachRest: true },
    feeds: ["A B>A X Y>X"],
    tree: "A>X B>A X Y>X",
  },
  { code: "multiple_roots", decision: { kind: "make_root" }, feeds: ["A B>A X"], tree: "A>X B>A X" },
  { code: "duplicate_id", decision: { kind: "row", line: 5 }, feeds: ["A C>A B>A B>C"], tree: "A B>C C>A" },
  {
    code: "leaver_has_dependants",
    decision: { kind: "release" },
    feeds: ["A B>A C>B", "A C>B"],
    tree: "A C>A",
  },
  {
    code: "leaver_has_dependants",
    decision: { kind: "manager", manager: "C" },
    feeds: ["A B>A C>B D>B", "A C>B D>B"],
    tree: "A C>A D>C",
  },
  {
    code: "leaver_has_dependants",
    decision: { kind: "make_root", worker: "B" },
    feeds: ["A B>A C>A D>B", "B>A C>A D>B"],
    tree: "B C>B D>B",
  },
])("$decision on $code", ({ code, decision, feeds, tree }) => {
  it("publishes what it frees, is audited, and survives the same bad rows in another order", async () => {
    const tenant = await TestTenant.create(database, ...feeds);

    await tenant.decide(code, decision);

    expect([await tenant.tree(), await tenant.errors()]).toEqual([tree, []]);
    expect(await listAudit(database, tenant.id, 1)).toMatchObject([
      { actor: "operator", action: decision.kind, reason: "Confirmed by HR", details: { code } },
    ]);

    // A newcomer makes sure that the file is verified, and not just recognised.
    await tenant.sync(`${feeds.at(-1)?.split(" ").reverse().join(" ")} n@new`);
    expect([await tenant.tree(), await tenant.errors()]).toEqual([`${tree} n@new`, []]);
    await tenant.expectSound();
  });

  it("can be previewed, which changes nothing", async () => {
    const tenant = await TestTenant.create(database, ...feeds);
    const state = () => Promise.all([tenant.countWrites(), tenant.findings(), tenant.overrides()]);
    const before = await state();

    const preview = await tenant.decide(code, decision, true);

    expect(await state()).toEqual(before);
    expect(preview).toMatchObject({
      status: "dry_run",
      counts: (await tenant.decide(code, decision)).counts,
    });
  });
});

describe("a decision", () => {
  it("in a large tenant lists 100 of the findings that it did not touch, and counts the rest", async () => {
    const dangling = Array.from({ length: 110 }, (_, index) => `N${index}>Z${index}`);
    const tenant = await TestTenant.create(database, [team(1100), ...dangling].join(" "));

    const { findings, unlisted } = await tenant.decide("f_1", { kind: "manager", manager: "1" });

    expect([findings.length, unlisted]).toEqual([100, { errors: 9, warnings: 0 }]);
    expect(await tenant.errors()).toHaveLength(109);
  });

  it.each<[Decision, string]>([
    [{ kind: "manager", manager: "C" }, "That would close a loop"],
    [{ kind: "manager", manager: "B" }, "cannot be their own manager"],
    [{ kind: "manager", manager: "L" }, "one of them has left"],
    [{ kind: "manager", manager: "Q" }, 'No worker has the id "Q"'],
    [{ kind: "make_root", worker: "A" }, "none of this finding's people"],
    [{ kind: "row", line: 3 }, '"row" does not apply'],
    [{ kind: "approve" }, '"approve" does not apply'],
  ])("of %j is refused, and leaves no trace", async (decision, why) => {
    const tenant = await TestTenant.create(database, "A B>A C>B", "A B>Z C>B L>A:terminated");

    await expect(tenant.decide("manager_not_found", decision)).rejects.toThrow(why);

    expect([await tenant.tree(), await tenant.overrides()]).toEqual(["A B>A C>B", []]);
  });

  it("needs a reason", async () => {
    const tenant = await TestTenant.create(database, "A B>A C>Z");

    await expect(tenant.request({ finding: 1, decision: { kind: "dismiss" }, reason: " " })).rejects.toThrow(
      "needs a reason",
    );
  });

  it("is taken once when two operators decide at the same time", async () => {
    const tenant = await TestTenant.create(database, "A B>A C>Z");

    const outcomes = await Promise.allSettled(
      ["A", "B"].map((manager) => tenant.decide("f_1", { kind: "manager", manager })),
    );

    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(await tenant.overrides()).toHaveLength(1);
  });

  it("on a row survives a full sync of the rows that an incremental one brought", async () => {
    const tenant = await TestTenant.create(database, "A C>A B>A");
    await tenant.sync("B>A@west B>C", { incremental: true });
    await tenant.decide("duplicate_id", { kind: "row", line: 3 });

    expect((await tenant.sync("A C>A B>C B>A@west")).findings).toEqual([]);
  });
});

describe("an override", () => {
  async function withOverride(): Promise<TestTenant> {
    const tenant = await TestTenant.create(database, "A B>A C>Z");
    await tenant.decide("manager_not_found", { kind: "manager", manager: "B" });
    return tenant;
  }

  it("is published with the source manual", async () => {
    const sources = await (await withOverride()).select(
      `select worker_id, name
       from manages_versions as link
       join sources on sources.id = link.source_id
       join persons on persons.id = link.person_id
       where link.tenant_id = $1
       order by worker_id`,
    );

    expect(sources).toEqual([
      { worker_id: "B", name: "hr" },
      { worker_id: "C", name: "manual" },
    ]);
  });

  it.each([
    { when: "the source comes to agree", feed: "A B>A C>B", tree: "A B>A C>B", codes: [] },
    {
      when: "the source says something new",
      feed: "A B>A C>A",
      tree: "A B>A C>A",
      codes: ["override_conflict"],
    },
    { when: "the person leaves", feed: "A B>A", tree: "A B>A", codes: [] },
  ])("ends when $when", async ({ feed, tree, codes }) => {
    const tenant = await withOverride();

    const { findings } = await tenant.sync(feed);

    expect(findings.map(({ code }) => code)).toEqual(codes);
    expect([await tenant.tree(), await tenant.overrides()]).toEqual([tree, []]);
  });

  it("can be withdrawn, and the finding returns under its old id", async () => {
    const tenant = await withOverride();
    const withdraw = (await tenant.overrides())[0]?.id as number;

    const { findings } = await tenant.request({ withdraw, reason: "A mistake" });

    expect(findings).toMatchObject([{ id: "f_1", code: "manager_not_found" }]);
    expect(await listAudit(database, tenant.id, 1)).toMatchObject([
      { action: "withdraw", reason: "A mistake" },
    ]);
  });
});

describe("a finding", () => {
  it("that has come back is decided from then, though history is verified again from before", async () => {
    const twice = "A B>A B>C C>A";
    const tenant = await TestTenant.create(database, "A B>A C>A D>A", twice, "A C>A", twice);
    await tenant.sync("D>A", { incremental: true });

    await tenant.decide("duplicate_id", { kind: "row", line: 4 });

    expect([await tenant.tree(), await tenant.errors()]).toEqual(["A B>C C>A D>A", []]);
  });

  it("keeps its id across runs, and closes by itself when the file is mended", async () => {
    const tenant = await TestTenant.create(database, "A B>A C>Z");

    await tenant.sync("A B>B C>Z");
    expect((await tenant.findings()).map(({ id, code }) => `${id} ${code}`)).toEqual([
      "f_2 self_management",
      "f_1 manager_not_found",
    ]);

    await tenant.sync("A B>A C>B");
    expect(await tenant.findings()).toEqual([]);
    await expect(tenant.decide("f_1", { kind: "dismiss" })).rejects.toThrow("f_1 is closed");
  });

  it("that is dismissed holds what it held, and returns only if it names somebody new", async () => {
    const tenant = await TestTenant.create(database, "A B>A C>Z");
    await tenant.decide("f_1", { kind: "dismiss" });

    expect(await tenant.sync("A B>A#Buyer C>Z")).toMatchObject({ findings: [], counts: { held: 1 } });
    expect((await tenant.sync("A B>A#Buyer C>Z D>Z")).findings).toMatchObject([
      { id: "f_1", workers: ["C", "D"] },
    ]);
  });
});

describe("a file that is cut short", () => {
  const WHOLE = team(9);
  const CUT = `${team(2)}#Lead`;

  async function withHeldRun(): Promise<TestTenant> {
    const tenant = await TestTenant.create(database, WHOLE);
    const { status, findings, counts } = await tenant.sync(CUT);
    expect([status, findings[0]?.code, counts.published]).toEqual(["held", "churn_spike", 10]);
    return tenant;
  }

  it("is held whole, and its claims count for nothing", async () => {
    const tenant = await withHeldRun();

    expect((await tenant.sync("N>A", { incremental: true })).counts.published).toBe(11);
    expect(await tenant.tree()).not.toContain("Lead");
  });

  it("is published when approved, without undoing what came since", async () => {
    const tenant = await withHeldRun();
    await tenant.sync("N>A 9>1", { incremental: true });

    await tenant.decide("churn_spike", { kind: "approve" });

    expect([await tenant.tree(), await tenant.errors()]).toEqual(["1>A 2>A#Lead 9>1 A N>A", []]);
  });

  it("stays out when rejected, and is not asked about again", async () => {
    const tenant = await withHeldRun();

    await tenant.decide("churn_spike", { kind: "reject" });

    expect(await tenant.sync(CUT)).toMatchObject({ status: "held", counts: { published: 10 } });
    expect(await tenant.findings()).toEqual([]);
  });

  it("is superseded by the next complete file", async () => {
    const tenant = await withHeldRun();

    expect((await tenant.sync(WHOLE)).findings).toEqual([]);

    await expect(tenant.decide("f_1", { kind: "approve" })).rejects.toThrow("f_1 is closed");
  });
});
