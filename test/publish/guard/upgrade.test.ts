import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { listSourceHealth } from "../../../src/outbound/alerts/health.js";
import { withBackup } from "../../../src/platform/db/backup/read.js";
import { restoreBackup } from "../../../src/platform/db/backup/restore.js";
import { connectDatabase } from "../../../src/platform/db/database.js";
import { RELEASES } from "../../releases/surface.js";
import { createDatabase } from "../../support/database.js";
import { TestTenant } from "../../support/tenant.js";

test("a run that release 1.0.0 held blocks its source, and can be approved", async () => {
  const database = await connectDatabase(await createDatabase(onTestFinished));
  onTestFinished(() => database.end());
  await withBackup(join(RELEASES, "1.0.0", "backup.zip"), (backup) => restoreBackup(database, backup));
  const tenant = await TestTenant.named(database, "default");
  const blockers = async () =>
    (await listSourceHealth(database, tenant.id)).flatMap(({ blocked }) => blocked?.finding ?? []);
  const [{ id, workers }] = await tenant.findings();
  expect([await blockers(), workers.length > 5]).toEqual([[id], true]);

  // That file lacks a column too, which the finding never showed.
  await expect(tenant.decide(id, { kind: "approve" })).rejects.toThrow("columns.email=null");
  await tenant.request({ mappingOf: "file", set: ["columns.email=null"] });
  await tenant.decide(id, { kind: "approve" });

  const active = (await tenant.members()).filter(({ status }) => status !== "suspended");
  expect([await blockers(), active.filter(({ workerId }) => workers.includes(workerId))]).toEqual([[], []]);
  await tenant.expectSound();
});
