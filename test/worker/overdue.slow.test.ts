// On the real clock: the time-skipping server cannot move the database's.
import { expect, test } from "vitest";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);

/** Published with no workflow, so Temporal knows of no timer. */
async function withLeaverJustGone(): Promise<TestTenant> {
  const tenant = await TestTenant.create(database, "A B>A C>B D>A");
  const effective = new Date(Date.now() + 2000).toISOString();
  await tenant.sync("B>A:terminated D>A:terminated", { incremental: true, effective });
  await database.query("select pg_sleep_until($1)", [effective]);
  return tenant;
}

test("with no worker, no read shows a leaver as active, and the next worker settles the rest", async () => {
  const tenant = await withLeaverJustGone();

  expect(await tenant.tree()).toBe("A B>A:suspended C>B");
  expect(await tenant.select("select from memberships where tenant_id = $1 and not suspended")).toHaveLength(
    2,
  );
  await tenant.expectSound();

  const worker = await shell.startWorker();
  await expect.poll(() => tenant.errors(), EVENTUALLY).toEqual(["leaver_has_dependants B"]);
  worker.kill("SIGTERM");
});

test("a sync that comes first settles what is overdue, even if it brings nothing new", async () => {
  const tenant = await withLeaverJustGone();

  const { findings, counts } = await tenant.sync("A", { incremental: true });

  expect(findings).toMatchObject([{ code: "leaver_has_dependants" }]);
  expect(counts).toMatchObject({ published: 2, scheduled: 0 });
});
