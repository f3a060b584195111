import { expect, onTestFinished, test } from "vitest";
import { parseSettingPairs } from "../../src/directory/tenants/settings-schema.js";
import { getTenant } from "../../src/directory/tenants/tenants.js";
import { connectDatabase, inTransaction } from "../../src/platform/db/database.js";
import { applyMigrations, listMigrations, migrate } from "../../src/platform/db/migrate.js";
import { createDatabase, fileDatabase } from "../support/database.js";
import { query } from "../support/query.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const NAMES = {
  "europe/lisbon": "Europe/Lisbon",
  utc: "UTC",
  PST: "America/Los_Angeles",
  ist: "Asia/Kolkata",
  "Europe/Kyiv": "Europe/Kyiv",
};

test.each(Object.entries(NAMES))("the time zone %s is stored as %s", async (typed, timeZone) => {
  const tenant = await TestTenant.create(database);

  await tenant.request({ settings: parseSettingPairs([`timeZone=${typed}`]) });

  expect(await getTenant(database, tenant.id)).toMatchObject({ timeZone });
});

test.each(["+05:30", "SystemV/PST8", "Lisbon"])("%s is refused as a time zone", (typed) => {
  expect(() => parseSettingPairs([`timeZone=${typed}`])).toThrow("must be an IANA time zone");
});

test("the upgrade mends the time zones that release 1.0.0 stored as typed", async () => {
  const url = await createDatabase(onTestFinished);
  const old = await connectDatabase(url);
  onTestFinished(() => old.end());
  const released = (await listMigrations()).filter((name) => name < "0014");
  await inTransaction(old, (tx) => applyMigrations(tx, released));
  await old.query("insert into tenants (name, time_zone) select zone, zone from unnest($1::text[]) as zone", [
    Object.keys(NAMES),
  ]);

  await migrate(old);

  expect(await query(url, "select json_object_agg(name, time_zone) as names from tenants")).toEqual([
    { names: NAMES },
  ]);
});
