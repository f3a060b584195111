import { expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "../../src/platform/db/database.js";
import { clockOf, createDatabase, fileDatabase } from "../support/database.js";
import { query } from "../support/query.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

test("a tree can be read as of any day, and as it was known at any moment", async () => {
  const tenant = await TestTenant.create(database);
  await tenant.sync("A B>A C>A", { effective: "2024-01-01" });
  const beforeTheNews = await clockOf(database);
  await tenant.sync("A B>A C>B#Lead", { effective: "2024-03-01" });

  expect(await tenant.tree({ asOf: "2023-12-31" })).toBe("");
  expect(await tenant.tree({ asOf: "2024-02-29T23:59:59" })).toBe("A B>A C>A");
  expect(await tenant.tree({ asOf: "2024-03-01" })).toBe("A B>A C>B#Lead");
  expect(await tenant.tree({ asOf: "2024-06-01", knownAt: beforeTheNews })).toBe("A B>A C>A");
  expect(await tenant.tree({ knownAt: "2024-06-01" })).toBe("");
});

test("a correction with the same date replaces the day's tree, and what was known stays", async () => {
  const tenant = await TestTenant.create(database);
  await tenant.sync("A B>A C>A", { effective: "2024-01-01" });
  const beforeTheCorrection = await clockOf(database);
  await tenant.sync("B A>B", { effective: "2024-01-01" });

  expect(await tenant.tree({ asOf: "2024-01-01" })).toBe("A>B B");
  expect(await tenant.tree({ asOf: "2024-01-01", knownAt: beforeTheCorrection })).toBe("A B>A C>A");
  await tenant.expectSound();
});

test("a rehire adds versions to the same person, and the gap stays in history", async () => {
  const tenant = await TestTenant.create(database);
  await tenant.sync("A B>A C>A", { effective: "2020-01-01" });
  await tenant.sync("A B>A", { effective: "2021-01-01" });
  await tenant.sync("A B>A C>B", { effective: "2022-01-01" });

  const idOfC = async (asOf: string) => (await tenant.members({ asOf }))[2]?.personId;
  expect(await idOfC("2021-06-01")).toBeUndefined();
  expect(await idOfC("2022-06-01")).toEqual(expect.any(String));
  expect(await idOfC("2022-06-01")).toBe(await idOfC("2020-06-01"));
});

test("a version carries its source and its payload's time, and a new person starts on their hire date", async () => {
  const tenant = await TestTenant.create(database);
  await tenant.sync(["id,manager,hire date", "1,,2015-02-02", "2,1,2019-05-06"], { effective: "2024-01-01" });

  const versionsIn = (table: string) =>
    tenant.select(
      `select sources.name as source, (valid_from at time zone 'UTC')::date as "validFrom"
       from ${table} as version
       join sources on sources.id = version.source_id
       join payloads using (captured_at)
       where version.tenant_id = $1
       order by valid_from`,
    );
  const since = (...dates: string[]) => dates.map((validFrom) => ({ source: "hr", validFrom }));
  expect(await versionsIn("person_versions")).toEqual(since("2015-02-02", "2019-05-06"));
  expect(await versionsIn("manages_versions")).toEqual(since("2024-01-01"));
  expect(await versionsIn("membership_versions")).toEqual(since("2024-01-01", "2024-01-01"));
});

test("a hire date is the same with the process, the database and the tenant in three time zones", async () => {
  vi.stubEnv("TZ", "Pacific/Kiritimati");
  onTestFinished(() => void vi.unstubAllEnvs());
  const url = await createDatabase(onTestFinished);
  await query(url, `alter database ${new URL(url).pathname.slice(1)} set timezone = 'Pacific/Pago_Pago'`);
  const distant = await openDatabase(url);
  onTestFinished(() => distant.end());
  const tenant = await TestTenant.create(distant);
  await tenant.select("update tenants set time_zone = 'Asia/Kolkata' where id = $1");
  expect(new Date(2020, 0, 1).toISOString()).toBe("2019-12-31T10:00:00.000Z");

  await tenant.sync(["id,hire date", "1,2020-01-01"], { effective: "2020-01-01" });

  expect(await tenant.members({ asOf: "2020-01-01" })).toMatchObject([{ hireDate: "2020-01-01" }]);
  expect(await tenant.members({ asOf: "2019-12-31T18:29:59Z" })).toEqual([]);
  expect(await tenant.select("select valid_from from person_versions where tenant_id = $1")).toEqual([
    { valid_from: new Date("2020-01-01T00:00:00+05:30") },
  ]);
});
