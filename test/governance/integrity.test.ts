import { describe, expect, test } from "vitest";
import type { Operation } from "../../src/directory/requests/operations.js";
import { auditTenant } from "../../src/governance/integrity/invariants.js";
import { inTransaction } from "../../src/platform/db/database.js";
import { RawSql } from "../platform/db/raw-sql.js";
import { clockOf, fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const ROSTER = "A B>A C>B W>A@west";

const OPERATIONS: Operation[] = [
  { kind: "add_customer", name: "Acme", owner: "B" },
  { kind: "create_team", name: "Audit", owner: "B" },
  { kind: "submit_approval", worker: "C", action: "Travel" },
];

type Damage = Record<string, (sql: RawSql) => string>;

const ofWest = (sql: RawSql, change: string) =>
  `update accounts set ${change} where id = ${sql.account("west")}`;

const DAMAGE_TO_PEOPLE: Damage = {
  "Each SA has one root at a time": (sql) => sql.move("B", null),
  "Every manager is a member of the same SA": (sql) => sql.move("C", "W"),
  "Nobody manages themselves": (sql) => `
    alter table manages_versions drop constraint if exists nobody_manages_themselves;
    ${sql.relink("B", "B")}`,
  "Memberships form no loop": (sql) => sql.move("B", "C"),
  "Manager links form no loop": (sql) => sql.relink("A", "W"),
  "Nobody has two versions at one time": (sql) => sql.link("C", "B", "now()", "'2999-01-01'"),
  "Every member has a person record": (sql) => sql.retract("person_versions", "C"),
  "No leaver has access": (sql) => sql.correct("person_versions", "C", { status: "'terminated'" }),
  "A manager who is at home in the same SA is the manager of the membership": (sql) => sql.relink("C", "A"),
};

const DAMAGE: Damage = {
  ...DAMAGE_TO_PEOPLE,
  "The sa_manager of each SA is its root": (sql) => ofWest(sql, `sa_manager = ${sql.person("A")}`),
  "Every SA is in its tenant's branch under SA_ROOT": (sql) => ofWest(sql, "parent_id = id"),
  "Each SA has an anchor of its own, of the same tenant": (sql) =>
    `update anchors set tenant_id = null where tenant_id = ${sql.tenant.id}`,
  "The owner of each customer is a member of its SA": (sql) =>
    `update customers set owner_id = ${sql.person("W")} where tenant_id = ${sql.tenant.id}`,
  "The verifier knows just who owns customers": (sql) =>
    `delete from overrides where kind = 'owner' and tenant_id = ${sql.tenant.id}`,
  "Each team's home, owner and entries are of its own tenant": (sql) =>
    `update teams set owner_id = (select id from persons where tenant_id <> ${sql.tenant.id} limit 1)
     where owner_id = ${sql.person("B")}`,
  "Nobody has approved their own request": (sql) => `
    alter table approvals drop constraint if exists nobody_approves_their_own;
    update approvals set decided_by = requester_id where tenant_id = ${sql.tenant.id}`,
  "Every broken role rule has a finding": (sql) =>
    sql.correct("person_versions", "C", { role: "'SALES_REP'" }),
  "The history is what the claims give": (sql) => sql.correct("person_versions", "C", { title: "'Chief'" }),
  "Every payload matches its checksum": (sql) => `
    update payload_chunks
    set bytes = bytes || '!'
    where payload_id in (select id from payloads where tenant_id = ${sql.tenant.id})`,
};

async function setUp(roster = ROSTER): Promise<{ tenant: TestTenant; sql: RawSql }> {
  const tenant = await TestTenant.create(database, roster);
  return { tenant, sql: new RawSql(tenant) };
}

/** Commits the statements at one recorded time, which is later than any before. */
async function commitUnguarded(...statements: string[]): Promise<void> {
  await clockOf(database);
  await inTransaction(database, (tx) =>
    tx.query(["set local session_replication_role = replica", ...statements].join(";")),
  );
}

async function violationsOf(tenant: TestTenant, invariant: string): Promise<string[]> {
  const results = await auditTenant(database, tenant.id);
  return results.filter((result) => result.invariant === invariant).flatMap((result) => result.violations);
}

test("the audit of a sound tenant finds nothing, with a placeholder in each of two SAs", async () => {
  const tenant = await TestTenant.create(database);
  await tenant.sync("A B>A C>Z W@west V>W@west U>Z@west", { mapping: { unresolved: "placeholder" } });

  expect(await tenant.tree()).toContain("unmapped-manager>A unmapped-manager>W@west");
  expect(await auditTenant(database, tenant.id)).toEqual(
    Object.keys(DAMAGE).map((invariant) => ({ invariant, violations: [] })),
  );
});

test.each(Object.entries(DAMAGE))(
  "with the guards off, the audit sees this broken: %s",
  async (invariant, damage) => {
    const { tenant, sql } = await setUp();
    for (const operation of OPERATIONS) await tenant.request({ operation });
    expect(await violationsOf(tenant, invariant)).toEqual([]);
    await commitUnguarded(damage(sql));

    expect(await violationsOf(tenant, invariant)).not.toEqual([]);
  },
);

test("the audit sees a second home, even in a row that names no source", async () => {
  const tenant = await TestTenant.create(database, "A B>A W>A@west");
  await database.query(new RawSql(tenant).join("W", "A"));

  expect(await auditTenant(database, tenant.id)).toContainEqual({
    invariant: "Nobody has two versions at one time",
    violations: ["W"],
  });
});

describe.each(Object.entries(DAMAGE_TO_PEOPLE))("%s", (invariant, damage) => {
  test("is broken by a breach that has since been superseded", async () => {
    const { tenant, sql } = await setUp();
    const whenSound = await clockOf(database);
    await commitUnguarded(damage(sql));
    await commitUnguarded(sql.revertTo(whenSound));

    expect(await violationsOf(tenant, invariant)).not.toEqual([]);

    await commitUnguarded(sql.eraseSuperseded());
    // Not `expectSound`: the events are read from the versions that were just erased.
    expect((await auditTenant(database, tenant.id)).flatMap(({ violations }) => violations)).toEqual([]);
  });

  test("is not broken by a breach that was superseded as it was recorded", async () => {
    const { tenant, sql } = await setUp();
    const whenSound = await clockOf(database);
    await commitUnguarded(damage(sql), sql.revertTo(whenSound));

    await tenant.expectSound();
  });
});

describe("rows that clash, but were never believed together, are sound", () => {
  test("when a root and their report change places for the same valid time", async () => {
    const { tenant, sql } = await setUp("A B>A");
    await commitUnguarded(
      sql.correct("membership_versions", "A", { manager_id: sql.person("B") }),
      sql.correct("membership_versions", "B", { manager_id: "null" }),
      sql.correct("manages_versions", "B", { person_id: sql.person("A"), manager_id: sql.person("B") }),
      sql.appoint("B"),
    );

    expect(await tenant.tree()).toBe("A>B B");
    await tenant.expectSound({ writtenByHand: true });
  });

  test("when each two links of a loop were believed together, but never all three", async () => {
    const { tenant, sql } = await setUp("A B>A C>A D>A");
    const period = ["'2001-01-01'", "'2002-01-01'"] as const;
    const retractLink = (id: string) => `${sql.retract("manages_versions", id)} and valid_to is not null`;
    await commitUnguarded(sql.link("B", "C", ...period), sql.link("C", "D", ...period));
    await commitUnguarded(retractLink("B"), sql.link("D", "B", ...period));
    await commitUnguarded(retractLink("C"), sql.link("B", "C", ...period));

    await tenant.expectSound();
  });

  test("when a member turns out to have been a leaver all along", async () => {
    const { tenant, sql } = await setUp();
    await commitUnguarded(
      sql.correct("person_versions", "C", { status: "'terminated'" }),
      sql.correct("membership_versions", "C", { suspended: "true" }),
    );

    await tenant.expectSound({ writtenByHand: true });
  });

  test("when a manager and their report turn out never to have been there", async () => {
    const { tenant, sql } = await setUp();
    const retractAll = (id: string) => [
      sql.retract("person_versions", id),
      sql.retract("manages_versions", id),
      sql.retract("membership_versions", id),
    ];
    await commitUnguarded(...retractAll("B"), ...retractAll("C"));

    await tenant.expectSound({ writtenByHand: true });
  });
});

test("the audit sees a manager whose membership was for a while believed to end", async () => {
  const { tenant, sql } = await setUp();
  await commitUnguarded(sql.correct("membership_versions", "B", { valid_to: "'2999-01-01'" }));
  await commitUnguarded(sql.correct("membership_versions", "B", { valid_to: "null" }));

  expect(await violationsOf(tenant, "Every manager is a member of the same SA")).toEqual(["C"]);
});

test("the audit sees two versions that overlap within the valid time of the one they replace", async () => {
  const { tenant, sql } = await setUp();
  await commitUnguarded(sql.relink("C", "B"), sql.link("C", "B", "now()", "'2999-01-01'"));

  expect(await violationsOf(tenant, "Nobody has two versions at one time")).toEqual(["C"]);
});

test("the audit names everyone in each loop, and nobody below one", async () => {
  const { tenant, sql } = await setUp("A B>A C>B D>C E>D F>E G>A H>G");
  await commitUnguarded(sql.move("B", "D"), sql.move("G", "H"));

  expect(await violationsOf(tenant, "Memberships form no loop")).toEqual(["B", "C", "D", "G", "H"]);
});
