import { expect, test } from "vitest";
import { auditTenant } from "../../src/audit/invariants.js";
import { inTransaction } from "../../src/db/database.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";
import { RawSql } from "./raw-sql.js";

const { database } = await fileDatabase();

const ofWest = (sql: RawSql, change: string) =>
  `update accounts set ${change} where id = ${sql.account("west")}`;

const DAMAGE: Record<string, (sql: RawSql) => string> = {
  "Each SA has one root at a time": (sql) => sql.move("B", null),
  "Every manager is a member of the same SA": (sql) => sql.move("C", "W"),
  "Nobody manages themselves": (sql) => `
    alter table manages_versions drop constraint nobody_manages_themselves;
    ${sql.relink("B", "B")}`,
  "Memberships form no loop": (sql) => sql.move("B", "C"),
  "Manager links form no loop": (sql) => sql.relink("A", "W"),
  "Nobody has two versions at one time": (sql) => sql.link("C", "B", "now()", "'2999-01-01'"),
  "Every member has a person record": (sql) =>
    `delete from person_versions where person_id = ${sql.person("C")}`,
  "No leaver has access": (sql) =>
    `update person_versions set status = 'terminated' where person_id = ${sql.person("C")}`,
  "A manager who is at home in the same SA is the manager of the membership": (sql) => sql.relink("C", "A"),
  "The sa_manager of each SA is its root": (sql) => ofWest(sql, `sa_manager = ${sql.person("A")}`),
  "Every SA is in its tenant's branch under SA_ROOT": (sql) => ofWest(sql, "parent_id = id"),
  "Each SA has an anchor of its own, of the same tenant": (sql) =>
    `update anchors set tenant_id = null where tenant_id = ${sql.tenant.id}`,
  "Every payload matches its checksum": (sql) => `
    update payload_chunks
    set bytes = bytes || '!'
    where payload_id in (select id from payloads where tenant_id = ${sql.tenant.id})`,
};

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
    const tenant = await TestTenant.create(database, "A B>A C>B W>A@west");
    await inTransaction(database, (tx) =>
      tx.query(`set local session_replication_role = replica; ${damage(new RawSql(tenant))}`),
    );

    const results = await auditTenant(database, tenant.id);

    expect(results.find((result) => result.invariant === invariant)?.violations.length).toBeGreaterThan(0);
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
