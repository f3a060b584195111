import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { connectDatabase, inTransaction, openDatabase } from "../../../src/platform/db/database.js";
import { applyMigrations, isUpToDate, listMigrations } from "../../../src/platform/db/migrate.js";
import { createDatabase } from "../../support/database.js";
import { query } from "../../support/query.js";
import { TestTenant } from "../../support/tenant.js";

test("processes that start at once apply each migration once", async () => {
  const url = await createDatabase(onTestFinished);

  await Promise.all([1, 2, 3, 4].map(async () => (await openDatabase(url)).end()));

  const files = readdirSync(new URL("../../../src/platform/db/migrations", import.meta.url)).sort();
  expect(await query(url, "select name from orgline_migrations order by name")).toEqual(
    files.map((name) => ({ name })),
  );
  expect(await query(url, "select name from accounts")).toEqual([{ name: "SA_ROOT" }]);
});

test("a database that a newer Orgline wrote is refused", async () => {
  const url = await createDatabase(onTestFinished);
  await (await openDatabase(url)).end();
  await query(url, "insert into orgline_migrations values ('9999-later.sql')");

  await expect(openDatabase(url)).rejects.toThrow("written by a newer Orgline (migration 9999-later.sql)");
});

test("a database that cannot hold every name is refused", async () => {
  const url = await createDatabase(onTestFinished, "encoding 'LATIN1' locale 'C' template template0");

  await expect(openDatabase(url)).rejects.toThrow("encoded in LATIN1");
});

test("a database that ended the thirty migrations from before the first release is adopted", async () => {
  const url = await createDatabase(onTestFinished);
  const unmigrated = await connectDatabase(url);
  const folded = (await listMigrations()).filter((name) => name < "0014");
  await inTransaction(unmigrated, (tx) => applyMigrations(tx, folded));
  await unmigrated.end();
  await query(
    url,
    `alter table tenants add replayable_from timestamptz, add roles_from timestamptz default '-infinity';
     alter table payloads add is_encrypted boolean;
     alter table fetched_pages add is_encrypted boolean;
     alter table webhooks add is_encrypted boolean;
     alter table runs drop reason, drop people_lost;
     alter table person_versions drop concurrent_job_codes cascade;
     truncate orgline_migrations;
     insert into orgline_migrations values ('0001-tables.sql')`,
  );
  await expect(openDatabase(url)).rejects.toThrow("early development build");

  await query(url, "insert into orgline_migrations values ('0030-pulses.sql')");
  const database = await openDatabase(url);
  onTestFinished(() => database.end());

  expect(await isUpToDate(database)).toBe(true);
  await (await TestTenant.create(database, "A B>A")).expectSound();
});
