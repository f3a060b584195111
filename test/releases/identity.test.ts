// Tenants that release 1.0.0 stored, to which today's rules on who has left make a difference.

import { afterAll, expect, test } from "vitest";
import { withBackup } from "../../src/platform/db/backup/read.js";
import { restoreBackup } from "../../src/platform/db/backup/restore.js";
import { connectDatabase } from "../../src/platform/db/database.js";
import { publishDueChanges } from "../../src/publish/timer.js";
import { createDatabase } from "../support/database.js";
import { noProgress, TestTenant } from "../support/tenant.js";

const database = await connectDatabase(await createDatabase(afterAll));
afterAll(() => database.end());
await withBackup("test/releases/identity/backup.zip", (backup) => restoreBackup(database, backup));

const [WITH, WITHOUT] = ["1 2>1 3>2", "1 2>1"];

test.each([
  ["by-hand", WITHOUT, WITHOUT],
  ["overruled", `${WITH}:on_leave`, `${WITH}:on_leave`],
  ["ahead", WITHOUT, WITHOUT],
  ["removed", WITH, WITHOUT],
  ["contractor", WITHOUT, "1 2>1 3>1"],
  ["head", "1:suspended 2>1 3>2", "2 3>2"],
  ["joined", WITH, WITH],
])("%s keeps its past, and follows today's rules from the upgrade on", async (name, past, present) => {
  const tenant = await TestTenant.named(database, name);
  await tenant.expectSound();

  await publishDueChanges(database, tenant.id, noProgress);

  expect(await tenant.treesOn("2025-01-01", "2072-01-01")).toEqual([past, present]);
  expect(await tenant.tree()).toBe(present);
  await tenant.expectSound();
});

test("a termination by hand outlasts a word that is dated before the upgrade, and ends with a rehire", async () => {
  const tenant = await TestTenant.named(database, "by-hand");
  const header = "id,status,hire date";

  await tenant.sync([header, "3,Leave,2019-03-04"], { incremental: true, effective: "2025-02-01" });
  expect(await tenant.tree()).toBe(WITHOUT);

  await tenant.sync([header, "3,Active,2025-03-01"], { incremental: true });
  expect(await tenant.tree()).toBe(WITH);
  await tenant.expectSound();
});

test("two people whom an address had joined are asked about, and can be parted", async () => {
  const tenant = await TestTenant.named(database, "joined");
  await publishDueChanges(database, tenant.id, noProgress);
  expect(await tenant.findings()).toMatchObject([{ code: "duplicate_email", workers: ["2"] }]);

  await tenant.request({ distinct: ["hr:2", "agency:T1"] });

  expect([await tenant.tree(), await tenant.findings()]).toEqual(["1 2>1 3>2 T1>1", []]);
  await tenant.expectSound();
});
