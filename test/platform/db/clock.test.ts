import { expect, onTestFinished, test } from "vitest";
import { getSource } from "../../../src/directory/tenants/sources.js";
import { failRun } from "../../../src/ingest/runs/runs.js";
import { receiveTick } from "../../../src/ingest/schedules/ticks.js";
import { resolveSource, sourceSchema } from "../../../src/platform/config/source.js";
import { openDatabase } from "../../../src/platform/db/database.js";
import { watchForStalls } from "../../../src/worker/stalls.js";
import { createDatabase } from "../../support/database.js";
import { query } from "../../support/query.js";
import { TestTenant } from "../../support/tenant.js";

const CLOCKS = ["now", "clock_timestamp", "statement_timestamp", "transaction_timestamp"];

/** Functions that come before PostgreSQL's own in the search path move every clock of one database. */
async function withWrongClock() {
  const url = await createDatabase(onTestFinished);
  const shadows = CLOCKS.map(
    (clock) => `create function wrong.${clock}() returns timestamptz language sql
                return pg_catalog.${clock}() + (select by from wrong.error);`,
  );
  await query(
    url,
    `create schema wrong;
     create table wrong.error as select interval '0' as by;
     ${shadows.join("")}
     alter database ${new URL(url).pathname.slice(1)} set search_path = public, wrong, pg_catalog`,
  );
  const database = await openDatabase(url);
  onTestFinished(() => database.end());

  async function aDayAhead(work: () => Promise<unknown>): Promise<void> {
    await query(url, "update wrong.error set by = '1 day'");
    await work();
    await query(url, "update wrong.error set by = '0'");
  }
  return { database, aDayAhead };
}

test("after a sync by a clock that was a day ahead, later work is published and read at once, in order", async () => {
  const { database, aDayAhead } = await withWrongClock();
  const tenant = await TestTenant.create(database, "A B>A C>A D>A");

  await aDayAhead(() => tenant.sync("A B>A C>B D>A E>A"));
  expect(await tenant.tree()).toBe("A B>A C>B D>A E>A");

  expect(await tenant.sync("A B>A C>A E>A")).toMatchObject({ status: "published", counts: { removed: 1 } });
  expect(await tenant.tree()).toBe("A B>A C>A E>A");
  expect(await tenant.select("select from memberships where tenant_id = $1")).toHaveLength(4);

  await tenant.sync("A B>A C>B E>A F>nobody");
  await tenant.decide("manager_not_found", { kind: "manager", manager: "C" });
  expect(await tenant.tree()).toBe("A B>A C>B E>A F>C");
  await tenant.expectSound();
});

test("a file that changed nothing while the clock was ahead does not outrank the next", async () => {
  const { database, aDayAhead } = await withWrongClock();
  const tenant = await TestTenant.create(database, "A B>A C>A");
  await aDayAhead(() => tenant.sync("A B>A C>A"));

  await tenant.sync("A B>A");

  expect(await tenant.tree()).toBe("A B>A");
  await tenant.expectSound();
});

test("a file that was received while the clock was ahead, and waits, does not outrank the next", async () => {
  const { database, aDayAhead } = await withWrongClock();
  const tenant = await TestTenant.create(database, "A B>A C>A");
  const runIds: number[] = [];
  await aDayAhead(async () => runIds.push(await tenant.receive("A B>A C>B")));

  runIds.push(await tenant.receive("A B>A"));
  for (const runId of runIds) await tenant.finish(runId);

  expect(await tenant.treesOn(undefined, "2999-01-01")).toEqual(["A B>A", "A B>A"]);
  await tenant.expectSound();
});

test("a schedule that ticked while the clock was ahead does not wait for that day", async () => {
  const { database, aDayAhead } = await withWrongClock();
  const tenant = await TestTenant.create(database);
  const config = await resolveSource(
    sourceSchema.parse({ path: "roster.csv", schedule: { full: "1h" } }),
    ".",
  );
  await tenant.request({ source: "hr", config });
  const { id } = await getSource(database, tenant.id, "hr");
  await aDayAhead(async () => failRun(database, await receiveTick(database, id), "No such file."));
  expect(await receiveTick(database, id)).toBeNull();

  const ending = new AbortController();
  const watching = watchForStalls(database, ending.signal, 20);
  onTestFinished(() => {
    ending.abort();
    return watching;
  });

  await expect.poll(() => receiveTick(database, id), { timeout: 30_000 }).not.toBeNull();
});
