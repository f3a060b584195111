import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { InputError } from "../../src/platform/errors.js";
import type { Report } from "../../src/quarantine/reports/report.js";
import { SEARCH_TIME, search } from "../model/feeds.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

// A small run is planned on a part of its tenant. Here one tenant takes a part whenever it can, its twin
// never does, and nothing that either reports may tell them apart.

const mode = vi.hoisted(() => ({ most: 0, isPushed: false, sizes: [] as number[] }));

vi.mock("../../src/publish/parts/limits.js", () => ({ largestPart: () => mode.most }));

vi.mock("../../src/publish/plan-in-part.js", async (importOriginal) => {
  const original = await importOriginal<typeof import("../../src/publish/plan-in-part.js")>();
  const planInPart: typeof original.planInPart = async (...args) => {
    const plan = await original.planInPart(...args);
    if (plan) mode.sizes.push(plan.state.entries.claims.length);
    return plan;
  };
  return { ...original, planInPart };
});

vi.mock("../../src/engine/claims/policy.js", async (importOriginal) => {
  const original = await importOriginal<typeof import("../../src/engine/claims/policy.js")>();
  const policyOf: typeof original.policyOf = (...args) => ({
    ...original.policyOf(...args),
    ...(mode.isPushed && { pushed: true }),
  });
  return { ...original, policyOf };
});

const { database } = await fileDatabase();

const PEOPLE = 63;
const PAST = ["2021-01-01", "2022-01-01"];
const FUTURE = ["2090-01-01", "2090-02-01"];
const FIELDS = [
  "id",
  "name",
  "email",
  "manager",
  "status",
  "sa",
  "parentSa",
  "hireDate",
  "effectiveDate",
  "role",
] as const;
type Row = Partial<Record<(typeof FIELDS)[number], string>>;

const idOf = (number: number) => `w${number}`;
const isInWest = (number: number): boolean => number === 6 || (number > 6 && isInWest((number - 1) >> 1));

/** In teams of two, so that most of the tree is far from any one change. */
function rowOf(number: number): Row {
  return {
    id: idOf(number),
    name: `Person ${number}`,
    email: `${idOf(number)}@example.com`,
    manager: number > 0 ? idOf((number - 1) >> 1) : "",
    status: "active",
    sa: isInWest(number) ? "west" : "",
    hireDate: "2020-01-01",
  };
}

/** How a manager's number is written in the manager's column and the one beside it, and how that is read. */
const NAMINGS = {
  id: { write: (number) => [idOf(number), ""], mapping: { managerBy: "id" } },
  initials: {
    write: (number) => [number % 4 ? `${number} PERSON` : `P. ${number}`, ""],
    mapping: { managerBy: "name" },
  },
  parts: { write: (number) => [`Person ${number} (${idOf(number)})`, ""], mapping: { managerBy: "id" } },
  checked: {
    write: (number) => [number % 5 === 3 ? "" : idOf(number), `Person ${number}`],
    mapping: { managerBy: "id", managerColumns: [{ column: "check", by: "name" }] },
  },
};

function csvOf(rows: Row[], naming: string): string[] {
  const lines = rows.map((row) => {
    const [, number] = /^w(\d+)$/.exec(row.manager ?? "") ?? [];
    const [manager, check] = number ? NAMINGS[naming].write(Number(number)) : [row.manager, ""];
    return [...FIELDS.map((field) => ({ ...row, manager })[field] ?? ""), check].join();
  });
  return [[...FIELDS, "check"].join(), ...lines];
}

// Few enough that edits meet: the top of the tree, one branch down to its leaves, and some newcomers.
const anyone = fc.constantFrom(0, 1, 2, 3, 6, 7, 13, 15, 16, 27, 31, 32, 55, 70, 71, 72, 73);
const anyValues = fc.oneof(
  { weight: 5, arbitrary: anyone.map((number) => ({ manager: idOf(number) })) },
  fc.constantFrom({ manager: "" }, { manager: "nobody" }, { manager: "W7" }),
  fc.constantFrom(...["terminated", "terminated", "active", "garbled"].map((status) => ({ status }))),
  fc.constantFrom({ sa: "" }, { sa: "west" }, { sa: "east" }, { parentSa: "east" }, { parentSa: "west" }),
  anyone.map((number) => ({ name: `Person ${number}` })),
  anyone.map((number) => ({ email: `${idOf(number)}@example.com` })),
  fc.constantFrom(...["OWNER", "MANAGER", "SALES_REP", ""].map((role) => ({ role }))),
  fc.constantFrom({ hireDate: FUTURE[0] }, { hireDate: "2020-01-01" }, { hireDate: "never" }),
);
const anyWorker = anyone.map((number) => `hr:${idOf(number)}`);
const anySa = fc.constantFrom(undefined, undefined, "west");
const anyOperation = fc.oneof(
  fc.record({
    kind: fc.constantFrom("add_member", "reassign_member"),
    worker: anyWorker,
    manager: anyWorker,
    sa: anySa,
  }),
  fc.record({ kind: fc.constant("add_member"), worker: anyWorker, sa: fc.constant("west") }),
  fc.record({
    kind: fc.constantFrom("remove_member", "release_team", "release_customers", "change_manager"),
    worker: anyWorker,
    sa: anySa,
  }),
  fc.record({ kind: fc.constant("add_customer"), name: anyWorker, owner: anyWorker, sa: anySa }),
);
const anyStep = fc.record({
  operation: fc.option(anyOperation, { nil: undefined, freq: 2 }),
  source: fc.constantFrom("hr", "hr", "hr", "hr", "idp"),
  edits: fc.uniqueArray(fc.tuple(anyone, anyValues), {
    minLength: 1,
    maxLength: 3,
    selector: ([who]) => who,
  }),
  effectiveDate: fc.constantFrom("", "", "", "", ...PAST, ...FUTURE),
  takesFix: fc.constantFrom(false, false, false, true),
});
const anySetting = fc.record({
  isPushed: fc.boolean(),
  sharesIds: fc.boolean(),
  extraRoots: fc.constantFrom("hold", "hold", "attach"),
  unresolved: fc.constantFrom("hold", "hold", "placeholder"),
});

const SETTINGS = { churn: { percent: 4, people: 1, changePercent: 40 } };

/** Without what must differ: the tenant's name, the ids of overrides, and the times of runs. */
function comparable(tenant: TestTenant, value: unknown) {
  const text = JSON.stringify(value, (key, one) => (["runId", "periods"].includes(key) ? undefined : one));
  return JSON.parse(
    text
      .replaceAll(tenant.name, "branch")
      .replace(/o_\d+/g, "o")
      .replace(/20[2-8]\d-\d\d-\d\d[ T][\d:.Z+-]+/g, "now"),
  );
}

async function takeFirstFix(tenant: TestTenant): Promise<Report | string | undefined> {
  const finding = (await tenant.findings()).find(({ fixes }) => fixes.length > 0);
  if (!finding) return undefined;
  const decision = JSON.parse(JSON.stringify(finding.fixes[0].decision).replace("WORKER_ID", "hr:w4"));
  return tenant.decide(finding.id, decision).catch(refusalOf);
}

function refusalOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

async function play({ isPushed, sharesIds, naming = "id", ...rules }, steps, most: number) {
  Object.assign(mode, { most, isPushed });
  const tenant = await TestTenant.create(database);
  const columns = Object.fromEntries(FIELDS.map((field) => [field, field]));
  const mapping = { ...rules, columns, ...NAMINGS[naming].mapping };
  await tenant.request({ settings: SETTINGS });
  for (const [source, role] of [
    ["hr", "hris"],
    ["idp", "idp"],
  ]) {
    await tenant.request({ source, config: { kind: "csv", role, idSpace: sharesIds ? "staff" : undefined } });
  }
  // A root who was pushed is provisional for a day.
  const effective = isPushed ? undefined : "2020-06-01";
  const everyone = Array.from({ length: PEOPLE }, (_, number) => rowOf(number));
  await tenant.sync(csvOf(everyone, naming), { mapping, effective });
  await tenant.sync(csvOf(everyone.slice(0, 16), naming), { source: "idp", mapping, effective });

  const rows = new Map<string, Row>();
  const seen: unknown[] = [];
  for (const { source, edits, effectiveDate, takesFix, operation } of steps) {
    const operated = operation && (await tenant.request({ operation }).catch(refusalOf));
    const edited = edits.map(([number, values]) => {
      const row = { ...(rows.get(source + number) ?? rowOf(number)), ...values };
      rows.set(source + number, row);
      return { ...row, effectiveDate };
    });
    // An untouched row keeps a file readable whose other rows are garbled.
    const feed = csvOf([...edited, rowOf(4), rowOf(9), rowOf(10)], naming);
    const report = await tenant.sync(feed, { source, mapping, incremental: true });
    const decided = takesFix ? await takeFirstFix(tenant) : undefined;
    const [tally] = await tenant.select("select tally, next_change_at from tenants where id = $1");
    tally.tally.withAccess.sort();
    seen.push({
      report,
      decided,
      operated,
      tally,
      trees: [await tenant.tree(), ...(await tenant.treesOn(...PAST, ...FUTURE))],
    });
  }
  if (most > 0) await tenant.expectSound();
  return comparable(tenant, seen);
}

test("a run planned on a part of the tenant comes to the same as on the whole", SEARCH_TIME, async () => {
  let runs = 0;
  const anySteps = fc.array(anyStep, { minLength: 4, maxLength: 10, size: "max" });
  const property = fc.asyncProperty(anySetting, anySteps, async (setting, steps) => {
    expect(await play(setting, steps, 1000)).toEqual(await play(setting, steps, 0));
    runs += steps.length;
  });
  // Shrinking a series would take many minutes.
  await fc.assert(property, { ...search(4), endOnFailure: true });

  // Otherwise the two tenants would have done the same, and agreed for that reason.
  expect(mode.sizes.filter((size) => size < PEOPLE).length).toBeGreaterThan(runs / 4);
});

test.each(["initials", "parts", "checked"])(
  "so does one whose managers are named by %s",
  SEARCH_TIME,
  async (naming) => {
    const rename = (who: number, as: string) => ({ source: "hr", edits: [[who, { name: as }]] });
    const move = (who: number, under: number) => ({ source: "hr", edits: [[who, { manager: idOf(under) }]] });
    // A manager loses their name, somebody far away takes it, and a third fits it only by an initial.
    const series = [
      rename(20, "Person 99"),
      rename(32, "Person 20"),
      move(40, 20),
      rename(45, "Pia 16"),
      move(70, 16),
      move(50, 27),
      rename(32, "Person 32"),
      rename(20, "Person 20"),
    ];
    mode.sizes = [];

    const setting = { isPushed: false, sharesIds: false, naming };
    const seen = await play(setting, series, 1000);
    expect(seen).toEqual(await play(setting, series, 0));
    expect(seen.flatMap(({ report }) => report.findings.map(({ code }) => code))).toContain(
      "manager_not_found",
    );
    expect(mode.sizes.filter((size) => size < PEOPLE).length).toBeGreaterThan(2);

    const anySteps = fc.array(anyStep, { minLength: 4, maxLength: 8, size: "max" });
    const property = fc.asyncProperty(anySetting, anySteps, async (other, steps) => {
      expect(await play({ ...other, naming }, steps, 1000)).toEqual(
        await play({ ...other, naming }, steps, 0),
      );
    });
    await fc.assert(property, { ...search(1), endOnFailure: true });
  },
);

test("a part that grows too large gives way to the whole", async () => {
  const setting = { isPushed: false, sharesIds: false };
  const steps = [{ source: "hr", edits: [[1, { status: "terminated" }]] }];
  mode.sizes = [];

  expect(await play(setting, steps, 5)).toEqual(await play(setting, steps, 0));
  expect(mode.sizes).toEqual([]);
});

test.each([false, true])(
  "a newcomer is verified among a few, whether or not the root is provisional: %s",
  async (isPushed) => {
    mode.sizes = [];

    await play({ isPushed, sharesIds: false }, [{ source: "hr", edits: [[70, { manager: "" }]] }], 1000);

    expect(mode.sizes).toHaveLength(1);
    expect(mode.sizes[0]).toBeLessThan(PEOPLE / 2);
  },
);

test("of those with a common name, a part takes in only the teammates", async () => {
  const rename = (numbers: number[]) => ({
    source: "hr",
    edits: numbers.map((number) => [number, { name: "Ana Ruiz" }]),
  });
  const oneInEachTeam = Array.from({ length: 16 }, (_, team) => 31 + 2 * team);
  const steps = [rename(oneInEachTeam), rename([56])];
  const setting = { isPushed: false, sharesIds: false };

  const seen = await play(setting, steps, 1000);

  expect(seen[1].report.findings).toMatchObject([{ code: "possible_duplicate", workers: ["w55", "w56"] }]);
  expect(mode.sizes.at(-1)).toBeLessThan(PEOPLE / 2);
});
