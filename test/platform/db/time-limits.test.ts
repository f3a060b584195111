import { expect, onTestFinished, test } from "vitest";
import { inTransaction, openDatabase } from "../../../src/platform/db/database.js";
import { isDatabaseOutage } from "../../../src/platform/db/outage.js";
import { fileDatabase } from "../../support/database.js";
import { query } from "../../support/query.js";
import { TestTenant } from "../../support/tenant.js";

const { database, url } = await fileDatabase();

test("a run outlasts every time limit that the server sets", async () => {
  const tenant = await TestTenant.create(database, "A B>A");
  const limits = await tenant.select<{ name: string }>(
    "select name from pg_settings where name ~ '^(statement|lock|transaction|idle_.*session)_timeout$' and $1 > 0",
  );
  const alter = `alter database ${new URL(url).pathname.slice(1)}`;
  await query(url, limits.map(({ name }) => `${alter} set ${name} = '500ms'`).join(";"));
  await expect(query(url, "select pg_sleep(1)")).rejects.toThrow("timeout");
  const limited = await openDatabase(url);
  onTestFinished(() => limited.end());
  const slowed = await TestTenant.named(limited, tenant.name);
  const runId = await slowed.receive("A B>A C>B");

  const { report } = await inTransaction(database, async (tx) => {
    await tx.query("select from tenants where id = $1 for no key update", [tenant.id]);
    const report = slowed.finish(runId);
    await tx.query("select pg_sleep(1.5)");
    return { report };
  });

  expect(await report).toMatchObject({ status: "published" });
  expect(await tenant.tree()).toBe("A B>A C>B");
});

test("a statement that is cancelled is no outage, which would be tried for ever", async () => {
  const error = await database
    .query("select pg_cancel_backend(pg_backend_pid()), pg_sleep(5)")
    .catch((e) => e);

  expect([error.code, isDatabaseOutage(error)]).toEqual(["57014", false]);
});
