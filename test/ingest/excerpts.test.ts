import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { InputError } from "../../src/platform/errors.js";
import { erase } from "../governance/privacy/everywhere.js";
import { SEARCH_TIME, search } from "../model/feeds.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

// A nightly file is read only where it differs from the last. Here one tenant does so whenever it can, its
// twin never does, and nothing that either reports or stores may tell them apart.

const mode = vi.hoisted(() => ({ isOn: false, rowsRead: [] as (number | undefined)[] }));

vi.mock("../../src/ingest/runs/excerpt/limits.js", () => ({ isWorthExcerpting: () => mode.isOn }));

vi.mock("../../src/ingest/runs/excerpt/read-excerpt.js", async (importOriginal) => {
  const original = await importOriginal<typeof import("../../src/ingest/runs/excerpt/read-excerpt.js")>();
  const readExcerpt: typeof original.readExcerpt = async (reading) => {
    const excerpt = await original.readExcerpt(reading);
    if (mode.isOn && reading.run.kind === "full") mode.rowsRead.push(excerpt?.rows.length);
    return excerpt;
  };
  return { readExcerpt };
});

const { database } = await fileDatabase();

const PEOPLE = 48;
const HEADER = "Employee ID,Name,Email,Manager ID,Title,Status,Hire Date,Termination Date";

function lineOf(number: number, values = {}): string {
  const row = {
    id: `w${number}`,
    name: `Pérson ${number}`,
    email: `w${number}@example.com`,
    manager: number > 0 ? `w${(number - 1) >> 2}` : "",
    title: '"Clerk, Senior"',
    status: "Active",
    hireDate: `1${3 + (number % 7)}/02/2020`,
    terminationDate: "",
    ...values,
  };
  return Object.values(row).join();
}

const everyone = (values = {}) => Array.from({ length: PEOPLE }, (_, number) => lineOf(number, values));

const anyone = fc.constantFrom(0, 1, 5, 8, 21, 22, 23, 40, 47, 60, 61);
const anyValues = fc.oneof(
  { weight: 3, arbitrary: anyone.map((number) => ({ manager: `w${number}` })) },
  { weight: 3, arbitrary: fc.constantFrom({}, { title: "Buyer" }, { status: "Terminated" }, { email: "" }) },
  fc.constantFrom({ status: "" }, { id: "" }, { title: "One, cell too many" }, { hireDate: "02/25/2020" }),
  fc.constantFrom({ hireDate: "25/01/2090" }, { terminationDate: "25/01/2090" }, { title: '"Two\nlines"' }),
);
const anyStep = fc.record({
  edits: fc.array(fc.tuple(fc.constantFrom("put", "put", "put", "drop", "add"), anyone, anyValues), {
    maxLength: 3,
  }),
  turn: fc.nat(PEOPLE),
  kind: fc.constantFrom("full", "full", "full", "full", "incremental", "dry"),
});

function edited(lines: string[], edits): string[] {
  return edits.reduce((before, [edit, number, values]) => {
    const others = edit === "add" ? before : before.filter((line) => !line.includes(`Pérson ${number},`));
    return edit === "drop" ? others : [...others, lineOf(number, values)];
  }, lines);
}

async function sync(tenant: TestTenant, lines: string[], options = {}) {
  const report = await tenant.sync([HEADER, ...lines], options).catch((error) => {
    if (error instanceof InputError) return error.message;
    throw error;
  });
  const claims = await tenant.select(
    "select worker_id, absent from claims join runs on id = run_id where tenant_id = $1 order by id, worker_id",
  );
  const seen = {
    report,
    claims,
    tree: await tenant.tree(),
    ahead: await tenant.tree({ asOf: "2091-01-01" }),
  };
  const text = JSON.stringify(seen, (key, one) =>
    ["runId", "periods", "personId"].includes(key) ? undefined : one,
  );
  return JSON.parse(
    text.replaceAll(tenant.name, "branch").replace(/20[2-8]\d-\d\d-\d\d[ T][\d:.Z+-]+/g, "now"),
  );
}

async function play(steps, isOn: boolean) {
  mode.isOn = false;
  const tenant = await TestTenant.create(database, [HEADER, ...everyone()]);
  mode.isOn = isOn;
  const seen: unknown[] = [];
  let lines = everyone();
  for (const { edits, turn, kind } of steps) {
    const next = edited([...lines.slice(turn), ...lines.slice(0, turn)], edits);
    if (kind === "full") lines = next;
    const feed = kind === "incremental" ? edited([lineOf(30), lineOf(31)], edits) : next;
    seen.push(await sync(tenant, feed, { incremental: kind === "incremental", dryRun: kind === "dry" }));
  }
  if (isOn) await tenant.expectSound();
  return seen;
}

test(
  "a file that is read only where it changed comes to the same as when read whole",
  SEARCH_TIME,
  async () => {
    mode.rowsRead = [];
    const property = fc.asyncProperty(fc.array(anyStep, { minLength: 4, maxLength: 8 }), async (steps) => {
      expect(await play(steps, true)).toEqual(await play(steps, false));
    });
    await fc.assert(property, { ...search(8), endOnFailure: true });

    // Otherwise the two tenants would have done the same, and agreed for that reason.
    const short = mode.rowsRead.filter((rows = PEOPLE) => rows < PEOPLE / 2);
    expect(short.length).toBeGreaterThan(mode.rowsRead.length / 3);
  },
);

/** Syncs the second file both ways, and gives how many rows of it were read. Undefined is all. */
async function rowsReadOf(first: string[], second: string[], options = {}): Promise<number | undefined> {
  const seen: unknown[] = [];
  for (const isOn of [false, true]) {
    Object.assign(mode, { isOn, rowsRead: [] });
    seen.push(await sync(await TestTenant.create(database, [HEADER, ...first]), second, options));
  }
  expect(seen[1]).toEqual(seen[0]);
  return mode.rowsRead.at(-1);
}

test("of another row order only one row is read, and a finding has its new line", async () => {
  const lines = everyone().with(45, lineOf(45, { manager: "nobody" }));

  expect(await rowsReadOf(lines, lines.toReversed())).toBe(1);
});

test("managers who are named by name need no more than the changed rows", async () => {
  const byName = (number: number, manager = (number - 1) >> 2) =>
    lineOf(number, { manager: number > 0 ? `Pérson ${manager}` : "" });
  const lines = Array.from({ length: PEOPLE }, (_, number) => byName(number));

  expect(await rowsReadOf(lines, lines.with(40, byName(40, 2)))).toBe(2);
});

test("a date in an unread column holds its row once it has passed, though no line has changed", async () => {
  mode.isOn = true;
  const year = new Date().getFullYear() + 1;
  const lines = everyone().map((line, number) => `${line},${number === 40 ? `${year}-03-31` : ""}`);
  const file = [`${HEADER},End Date`, ...lines];
  const tenant = await TestTenant.create(database, file, file, file);
  expect(await tenant.errors()).toEqual([]);

  const { findings } = await tenant.sync(file, { effective: `${year}-04-01` });

  expect(findings).toMatchObject([{ code: "unread_column", workers: ["w40"] }]);
  expect(mode.rowsRead.at(-1)).toBe(2);
});

const UNDATED = everyone({ hireDate: "" });

test.each([
  ["the loss of a harmless column's only value", UNDATED.with(3, lineOf(3)), UNDATED],
  [
    "the loss of a leaver's last day",
    everyone().with(47, lineOf(47, { terminationDate: "25/01/2021" })),
    everyone(),
  ],
  ["the first date that shows an order", UNDATED, UNDATED.with(3, lineOf(3))],
  [
    "the first email, which makes each blank one a fault",
    everyone({ email: "" }),
    everyone({ email: "" }).with(3, lineOf(3)),
  ],
  [
    "a quote that swallows unchanged lines",
    everyone({ title: "" }),
    everyone({ title: "" })
      .with(3, lineOf(3, { title: '"A' }))
      .with(5, lineOf(5, { title: 'B"' })),
  ],
  ["a footer", everyone(), [...everyone(), "Total,48"]],
  ["a last file with a row of two lines", everyone().with(3, lineOf(3, { title: '"A\nB"' })), everyone()],
  ["another mapping", everyone(), everyone(), { mapping: { columns: { title: null } } }],
])("the whole file is read after %s", async (_, first, second, options = {}) => {
  expect(await rowsReadOf(first, second, options)).toBeUndefined();
});

test("an erased person whose line comes back is left out, and so is their name from the payload", async () => {
  mode.isOn = true;
  const tenant = await TestTenant.create(
    database,
    [HEADER, ...everyone()],
    [HEADER, ...everyone().slice(0, -1)],
  );
  await erase(tenant, "hr:w47");
  const lines = await tenant.select(
    "select lines from run_lines join runs on id = run_id where tenant_id = $1 order by id desc",
  );
  expect(JSON.parse(lines[0].lines).unsure).toEqual([expect.stringMatching(/^erased-/)]);
  await tenant.sync([HEADER, ...everyone().slice(0, -1)]);
  await tenant.sync([HEADER, ...everyone().slice(0, -1)]);
  expect(mode.rowsRead.at(-1)).toBe(1);

  const report = await tenant.sync([HEADER, ...everyone()]);

  expect(report).toMatchObject({
    counts: { added: 0 },
    notes: [expect.stringContaining("Left out as erased")],
  });
  expect((await tenant.payloads()).join()).not.toContain("Pérson 47");
});

test("nights that change nothing add only runs, their payloads and their lines of the audit trail", async () => {
  mode.isOn = true;
  // The lines of the last two files are kept.
  const tenant = await TestTenant.create(database, [HEADER, ...everyone()], [HEADER, ...everyone()]);
  async function countRows() {
    const { rows } = await database.query(
      "select tablename from pg_tables where schemaname = current_schema()",
    );
    const counts = rows.map(({ tablename }) => `select '${tablename}' as name, count(*) from ${tablename}`);
    return (await database.query(`${counts.join(" union all ")} order by name`)).rows;
  }
  const before = await countRows();

  for (const lines of [everyone().toReversed(), everyone(), everyone()])
    await tenant.sync([HEADER, ...lines]);

  const grown = (await countRows()).filter(({ count }, index) => count > before[index].count);
  expect(grown.map(({ name }) => name)).toEqual(["audit_entries", "payload_chunks", "payloads", "runs"]);
});
