import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkAccess } from "../../src/access/check.js";
import { openDatabase } from "../../src/db/database.js";
import { readGraph } from "../../src/graph/read.js";
import { findDataKey, openKeyring } from "../../src/keys/keyring.js";
import { requireCard } from "../../src/people/cards.js";
import { withViewpoint } from "../../src/people/viewpoint.js";
import { doDuties } from "../../src/publish/duties.js";
import { settleDue } from "../../src/publish/timer.js";
import { listQueue } from "../../src/quarantine/queue.js";
import { readCase } from "../../src/review/case.js";
import { readOverview } from "../../src/review/overview.js";
import { readSettings } from "../../src/runtime/settings.js";
import { listTeams } from "../../src/teams/teams.js";
import { listTenantsWithDuties } from "../../src/tenants/duties.js";
import { erase, placesOf, shapesOf } from "../privacy/everywhere.js";
import { createDatabase, query } from "../support/database.js";
import { noProgress, TestTenant } from "../support/tenant.js";

// In stored/0004.sql, the source "hr" sent a roster for March 2025 and JUNE for that June. On 22 December
// an operator gave G a manager and picked a row of H's, the source "jobs" sent JOBS, and a file from
// "hr" that was cut short was held.
const JUNE = [
  "id,manager,title,hire date,termination date",
  "A,,,2020-01-06,",
  "B,A,,,",
  "C,A,,,",
  "D,C,,,",
  "F,C,,,2071-02-28",
  "G,Z,,,",
  "H,C,Buyer,,",
  "H,B,Clerk,,",
  "I,I,,,",
  "J,C,,,",
  "K,B,,2071-01-01,",
];
const JOBS = [
  "id,manager,effective date",
  "X,A,2025-01-01",
  "Y,X,2025-01-01",
  "Y,A,2025-06-01",
  "Y,B,2071-06-01",
];

const IN_APRIL = "A B>A C>A D>B E>B#Clerk F>C G>C H>C I>C J>C";
const IN_JULY = "A B>A C>A D>C F>C G>C H>C I>C J>C";
const TODAY = "A B>A C>A D>C F>C G>B H>C#Buyer I>C J>C X>A Y>A";
const BEFORE_THE_UPGRADE = "2025-12-23";

const MIGRATIONS = new URL("../../src/db/migrations/", import.meta.url);

async function openStored(version: string): Promise<TestTenant> {
  const url = await createDatabase(onTestFinished);
  const applied = readdirSync(MIGRATIONS).filter((name) => name.slice(0, 4) <= version);
  await query(url, "create table orgline_migrations (name text primary key, applied_at timestamptz)");
  for (const name of applied.sort()) {
    await query(url, readFileSync(new URL(name, MIGRATIONS), "utf8"));
    await query(url, `insert into orgline_migrations values ('${name}')`);
  }
  await query(
    url,
    `set session_replication_role = replica;
     truncate installation, persons, anchors, accounts, membership_versions cascade;
     ${readFileSync(new URL(`stored/${version}.sql`, import.meta.url), "utf8")}`,
  );

  const database = await openDatabase(url);
  onTestFinished(() => database.end());
  return TestTenant.named(database, "default");
}

async function expectAsStored(tenant: TestTenant): Promise<void> {
  expect(await tenant.treesOn("2025-04-01", "2025-07-01")).toEqual([IN_APRIL, IN_JULY]);
  expect(await tenant.tree()).toBe(TODAY);
  expect(await tenant.tree({ asOf: "2071-07-01", knownAt: BEFORE_THE_UPGRADE })).toBe(TODAY);
  expect((await tenant.overrides()).map(({ worker }) => worker)).toEqual(["hr:G", "hr:H"]);
  await tenant.expectSound();
}

test("a database from before claims had dates reads the same, and its first timer schedules what is ahead", async () => {
  const tenant = await openStored("0004");
  await expectAsStored(tenant);

  await settleDue(tenant.database, tenant.id, Date.now(), noProgress);

  await expectAsStored(tenant);
  expect(await tenant.errors()).toEqual(["churn_spike B C D F G H I J", "self_management I"]);
  expect(await tenant.tree({ asOf: "2071-04-01" })).toBe("A B>A C>A D>C G>B H>C#Buyer I>C J>C K>B X>A Y>A");
});

test("after an upgrade the same files change nothing but what they date, and keep the decisions", async () => {
  const tenant = await openStored("0004");

  expect((await tenant.sync(JUNE)).counts).toMatchObject({ added: 0, changed: 0, removed: 0 });
  await expectAsStored(tenant);

  await tenant.sync(JOBS, { source: "jobs" });
  expect(await tenant.tree()).toBe(TODAY);
  expect(await tenant.tree({ asOf: "2025-04-01" })).toBe(`${IN_APRIL} X>A Y>X`);
  expect(await tenant.tree({ asOf: "2071-07-01" })).toContain("Y>B");
  await tenant.expectSound();
});

test("after an upgrade a change can be dated into the history that was stored", async () => {
  const tenant = await openStored("0004");

  await tenant.sync(["id,manager", "D,A"], { incremental: true, effective: "2025-03-15" });

  expect(await tenant.treesOn("2025-03-14", "2025-04-01", "2025-07-01")).toEqual([
    IN_APRIL,
    IN_APRIL.replace("D>B", "D>A"),
    IN_JULY,
  ]);
  expect(await tenant.tree()).toBe(TODAY);
  await tenant.expectSound();
});

test("a run that was held before an upgrade can be approved after it", async () => {
  const tenant = await openStored("0004");

  await tenant.decide("churn_spike", { kind: "approve" });

  expect(await tenant.tree()).toBe("A X>A Y>A");
  await tenant.expectSound();
});

test("the findings, runs and counts of an older database can be reviewed", async () => {
  const { database, id } = await openStored("0004");

  const queue = await listQueue(database, id, { state: "open" });
  const cases = await withViewpoint(database, id, {}, async (view) => [
    await readCase(view, queue[0].number),
    await readCase(view, queue[1].number),
  ]);
  const { trend, published, sources } = await readOverview(database, id);

  expect(queue.map(({ code, key }) => [code, ...key.slice(0, 2)])).toEqual([
    ["churn_spike", 0, -8],
    ["self_management", 1, -1],
  ]);
  expect(cases).toMatchObject([
    { heldRun: { departments: [{ leaving: 8 }] } },
    { comparisons: [{ rows: [{ record: { manager: "I" } }], lastGood: { manager: { workerId: "C" } } }] },
  ]);
  expect(trend.at(-1)).toMatchObject({ members: published, errors: 1 });
  expect(sources.map(({ health }) => health)).toEqual(["held", "healthy"]);
});

// In stored/0020.sql, the source "idp" listed A and C, and then "hr" listed them too, with roles and
// departments: the owner A, the manager B, the rep C under B, the rep D under A, and E, whom an operator
// gave a title. The others have their role as their title.
const WITH_ROLES = "A#OWNER B>A#MANAGER C>B#SALES_REP D>A#SALES_REP E>B#Clerk";

test("a link from before there were role rules stays, and gets its finding from the first timer", async () => {
  const tenant = await openStored("0020");
  await tenant.expectSound();

  await settleDue(tenant.database, tenant.id, Date.now(), noProgress);

  expect([await tenant.tree(), await tenant.errors()]).toEqual([WITH_ROLES, ["role_rule D"]]);
  await tenant.expectSound();
});

test("after an upgrade the stored departments are teams, and the people of two sources are one", async () => {
  const tenant = await openStored("0020");
  const { database, id } = tenant;

  await tenant.request({ operation: { kind: "grant_resource", team: "Stores", resource: "keys" } });
  const allowed = await withViewpoint(database, id, {}, async (view) => [
    (await checkAccess(view, await requireCard(view, "a"), { resource: "keys" })).allowed,
    (await checkAccess(view, await requireCard(view, "c"), { resource: "keys" })).allowed,
  ]);
  const joined = await tenant.select(
    `select alias.worker_id as alias, person.worker_id as person
     from persons as alias
     join persons as person on person.id = person_of(alias.id) and person.id <> alias.id
     where alias.tenant_id = $1
     order by 1`,
  );

  expect((await listTeams(database, id)).map(({ name }) => name)).toEqual(["Board", "Sales", "Stores"]);
  expect(allowed).toEqual([true, false]);
  expect(joined).toEqual([
    { alias: "A", person: "a" },
    { alias: "C", person: "c" },
  ]);
});

// In stored/0023.sql, "hr" listed the owner A, the manager B, the rep C with a dotted line to A, and D, who
// has left. A request of C's waits for B, and the source "idp" has a token that the tests' key sealed.

test("after an upgrade the payloads are encrypted, replay as before, and are kept for ever", async () => {
  const tenant = await openStored("0023");
  const { database, id } = tenant;
  const inTheClear = () => database.query("select from payload_chunks where position('Novak' in bytes) > 0");
  const payloads = await tenant.payloads();
  expect((await inTheClear()).rowCount).toBe(1);
  expect(await listTenantsWithDuties(database)).toEqual([id]);

  await settleDue(database, id, Date.now(), noProgress);
  await doDuties(database, id, Date.parse("2071-01-01"));

  expect([(await inTheClear()).rowCount, await tenant.payloads()]).toEqual([0, payloads]);
  expect((await tenant.replay({ runId: "r_1" })).counts).toMatchObject({ added: 0, changed: 0, removed: 0 });
  await tenant.expectSound();
});

test("no data key is made while the key of an older database's secrets is wrong", async () => {
  const { database } = await openStored("0023");
  vi.stubEnv("ORGLINE_SECRET_KEY", "w".repeat(32));
  const settings = readSettings();
  vi.unstubAllEnvs();

  await expect(openKeyring(database, settings)).rejects.toThrow(
    /A secret in this database .* but the key here is/,
  );

  expect(await findDataKey(database)).toBeNull();
});

test("dotted lines that were only claimed are there after the first timer, for the past too", async () => {
  const tenant = await openStored("0023");
  const { database, id } = tenant;

  await settleDue(database, id, Date.now(), noProgress);

  await withViewpoint(database, id, { asOf: "2024-03-01" }, async (view) => {
    const [lead, led] = [await requireCard(view, "A"), await requireCard(view, "C")];
    expect(await readGraph(view, "dotted_line")).toMatchObject([
      { subject: led.personId, object: lead.personId },
    ]);
  });
  await tenant.expectSound();
});

test("a request from before an upgrade can be decided, and a leaver from then erased", async () => {
  const tenant = await openStored("0023");
  await settleDue(tenant.database, tenant.id, Date.now(), noProgress);
  const shapes = await shapesOf(tenant);

  const { result } = await tenant.request({
    operation: { kind: "decide_approval", approval: 1, verdict: "approve", approver: "B" },
  });
  await erase(tenant, "D");

  expect(result.status).toBe("APPROVED");
  expect([await placesOf(tenant, /zelpha|quixote/i), await shapesOf(tenant)]).toEqual([[], shapes]);
  await tenant.expectSound();
});
