import { expect, test } from "vitest";
import { erase } from "../governance/privacy/everywhere.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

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

const everyone = () => Array.from({ length: PEOPLE }, (_, number) => lineOf(number));

test("another row order changes nobody, and a finding has its new line", async () => {
  const lines = everyone().with(45, lineOf(45, { manager: "nobody" }));
  const tenant = await TestTenant.create(database, [HEADER, ...lines]);

  expect(await tenant.sync([HEADER, ...lines.toReversed()])).toMatchObject({
    rows: PEOPLE,
    counts: { added: 0, changed: 0, removed: 0 },
    findings: [{ code: "manager_not_found", workers: ["w45"], lines: [4] }],
  });
});

test("a date in an unread column holds its row once it has passed, though no line has changed", async () => {
  const year = new Date().getFullYear() + 1;
  const lines = everyone().map((line, number) => `${line},${number === 40 ? `${year}-03-31` : ""}`);
  const file = [`${HEADER},End Date`, ...lines];
  const tenant = await TestTenant.create(database, file, file, file);
  expect(await tenant.errors()).toEqual([]);

  const { findings } = await tenant.sync(file, { effective: `${year}-04-01` });

  expect(findings).toMatchObject([{ code: "unread_column", workers: ["w40"] }]);
});

test("an erased person whose line comes back is left out, and so is their name from the payload", async () => {
  const tenant = await TestTenant.create(
    database,
    [HEADER, ...everyone()],
    [HEADER, ...everyone().slice(0, -1)],
  );
  await erase(tenant, "hr:w47");
  await tenant.sync([HEADER, ...everyone().slice(0, -1)]);
  await tenant.sync([HEADER, ...everyone().slice(0, -1)]);

  const report = await tenant.sync([HEADER, ...everyone()]);

  expect(report).toMatchObject({
    counts: { added: 0 },
    notes: [expect.stringContaining("Left out as erased")],
  });
  expect((await tenant.payloads()).join()).not.toContain("Pérson 47");
});

test("nights that change nothing add only runs, their payloads and their lines of the audit trail", async () => {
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
