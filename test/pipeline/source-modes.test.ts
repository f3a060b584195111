import { expect, test } from "vitest";
import { resolveSource, sourceSchema } from "../../src/config/source.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();
const PULLED = { kind: "scim", url: "http://127.0.0.1:9/scim" };

async function configure(tenant: TestTenant, keys: object, source = "hr") {
  return tenant.request({ source, config: await resolveSource(sourceSchema.parse(keys), ".") });
}

test.each([
  [PULLED, null],
  [{ ...PULLED, schedule: { full: "0 2 * * *" } }, "2 days"],
  [{ ...PULLED, schedule: { full: "0 2 * * *", incremental: "5s" } }, "01:00:00"],
  [{ ...PULLED, schedule: { incremental: "0 8-17 * * MON-FRI" } }, "5 days 06:00:00"],
  [{ path: "drop", schedule: { full: "15m" } }, "4 days"],
  [{ kind: "scim", quietAfter: "12h" }, "12:00:00"],
  [{ ...PULLED, schedule: { full: "1h" }, quietAfter: "never" }, null],
  [{ ...PULLED, quietAfter: "1h", mode: "paused" }, null],
])("a source with %j may be quiet for %s", async (keys, limit) => {
  const tenant = await TestTenant.create(database);

  await configure(tenant, keys);

  const sql = `select quiet_after::text as limit, expected_since is not null as "isExpected"
               from sources where tenant_id = $1 and name = 'hr'`;
  expect(await tenant.select(sql)).toEqual([{ limit, isExpected: limit !== null }]);
});
