import { setTimeout as sleep } from "node:timers/promises";
import { Client, Connection, ScheduleNotFoundError } from "@temporalio/client";
import fc from "fast-check";
import { afterAll, expect, inject, onTestFinished, test } from "vitest";
import { scheduleIdOf, setSchedule } from "../../activities/set-schedule.js";
import { parseConfig } from "../../mappings/config-file.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { forgetRefusal, noteRefusal } from "../../src/ingest/runs/refusals.js";
import { failRun } from "../../src/ingest/runs/runs.js";
import { dropOlderSkips, receiveTick } from "../../src/ingest/schedules/ticks.js";
import { findCronFault } from "../../src/platform/config/cron.js";
import { nextTickOf } from "../../src/platform/config/schedule.js";
import { resolveSource, sourceSchema } from "../../src/platform/config/source.js";
import { openDatabase } from "../../src/platform/db/database.js";
import { taskQueueOf } from "../../src/worker/queue.js";
import { startWorker } from "../../src/worker/worker.js";
import { FakeServer } from "../connectors/scim/pull/fake-server.js";
import { atTime } from "../support/clock.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const target = { address: inject("temporalAddress"), namespace: "default" };
const connection = Connection.lazy(target);
const client = new Client({ connection });
const taskQueue = await taskQueueOf(database);
afterAll(() => connection.close());

/** No tick of these comes by itself during a test. */
const SELDOM = { full: "365d", incremental: "364d" };

function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 100_000, interval: 100 });
}

/** With connections of its own, like a process. A command's worker watches no outbox. */
async function work({ stays = true } = {}): Promise<() => Promise<void>> {
  const own = await openDatabase(url);
  const worker = await startWorker(own, target, "ERROR");
  if (stays) worker.watchOutboxes();
  const stop = () => worker.stop().then(() => (own.ending ? undefined : own.end()));
  onTestFinished(stop);
  return stop;
}

function handleOf(sourceId: number) {
  const handle = client.schedule.getHandle(scheduleIdOf({ taskQueue, sourceId }));
  const ifMissing = (error: unknown) =>
    error instanceof ScheduleNotFoundError ? null : Promise.reject(error);
  return {
    handle,
    describe: () => handle.describe().catch(ifMissing),
    drop: () => handle.delete().catch(ifMissing),
  };
}

async function setUp(schedule: object) {
  const server = await new FakeServer().start();
  const tenant = await TestTenant.create(database);
  const configure = async (keys: object, dryRun = false) => {
    const written = sourceSchema.parse({ kind: "scim", url: server.url, groups: false, ...keys });
    return tenant.request({ source: "idp", config: await resolveSource(written, ".") }, dryRun);
  };
  await configure({ schedule });
  const { id } = await getSource(database, tenant.id, "idp");
  const temporal = handleOf(id);
  onTestFinished(async () => {
    await database.query("delete from schedules where source_id = $1", [id]);
    await temporal.drop();
    await server.stop();
  });
  const runs = async () => {
    const sql = "select kind, status from runs where tenant_id = $1 and trigger = 'schedule' order by id";
    return (await tenant.select(sql)).map(({ kind, status }) => `${kind} ${status}`);
  };
  /** As if its time had come a week ago. */
  const miss = (kind: "full" | "incremental") =>
    database.query(`update schedules set ${kind}_due_at = now() - interval '7 days' where source_id = $1`, [
      id,
    ]);
  return { server, tenant, id, configure, runs, miss, ...temporal };
}

test.each([
  ["nightly", 'must be a cron line of five fields, such as "0 2 * * *", or an interval'],
  ["0s", "must be a cron line of five fields"],
  ["0 0 2 * * *", "must be a cron line of five fields"],
  ["0 2 L * *", 'has the field "L"'],
  ["0 2 * * 1#2", 'has the field "1#2"'],
  ["0 2 1 * MON", "names both days of the month and days of the week"],
  ["0 25 * * *", "is no cron line"],
  ["0 2 31 2,4 *", "is no cron line"],
])("the schedule %s is refused with its line", (timing, message) => {
  const read = () => parseConfig("hr.yaml", `path: a\nschedule:\n  full: "${timing}"`, sourceSchema, "file");

  expect(read).toThrow(`hr.yaml, line 3: schedule.full ${message}`);
});

test("a source with nothing to fetch can have no schedule", () => {
  const read = () => parseConfig("hr.yaml", "kind: scim\nschedule: { full: 1h }", sourceSchema, "file");

  expect(read).toThrow("hr.yaml, line 2: schedule has nothing to fetch. Give the source a url");
});

test("Temporal ticks at the times that Orgline expects", async () => {
  const field = (...forms: string[]) => fc.constantFrom("*", ...forms);
  const lines = fc
    .tuple(
      field("0", "5/20", "*/7", "10-40/15,59"),
      field("2", "*/5", "8-17", "23,0"),
      fc.constantFrom(
        "* * *",
        "31 * *",
        "*/10 jan-Mar *",
        "* * 7",
        "* 6,DEC mon-FRI",
        "* * 5-7",
        "* */5 */2",
      ),
    )
    .map((fields) => fields.join(" "));
  const { handle, drop } = handleOf(0);
  onTestFinished(drop);

  for (const full of [...fc.sample(lines, { seed: 1, numRuns: 10 }), "7h", "5d"]) {
    if (full.includes(" ")) expect(findCronFault(full)).toBeUndefined();
    const plan = { full, timeZone: "Asia/Kathmandu", paused: true };
    await drop();
    await setSchedule(client.schedule, { taskQueue, sourceId: 0 }, { plan, version: 1, isOwed: false });

    const times = (await handle.describe()).info.nextActionTimes;

    expect(times.length).toBeGreaterThan(4);
    expect(times.slice(1), full).toEqual(times.slice(0, -1).map((at) => nextTickOf(full, at, plan.timeZone)));
  }
});

test("a schedule follows its source and the tenant's zone, and no preview changes it", async () => {
  const { tenant, configure, describe } = await setUp({ full: "0 2 29 2 *" });
  await work();

  await eventually(describe).toMatchObject({ spec: { timezone: "UTC" }, state: { paused: false } });
  const plans = () =>
    database.query("select * from schedules").then(({ rows }) => rows.map(({ plan }) => plan));
  const before = await plans();
  await configure({ schedule: SELDOM }, true);
  await tenant.request({ source: "new", config: { kind: "csv", path: "/a", schedule: SELDOM } }, true);
  expect(await plans()).toEqual(before);

  await tenant.request({ settings: { timeZone: "Asia/Tokyo" } });
  await tenant.request({ pause: "idp" });
  await eventually(describe).toMatchObject({ spec: { timezone: "Asia/Tokyo" }, state: { paused: true } });
  await configure({ schedule: { full: "365d" }, mode: "live" });
  await eventually(describe).toMatchObject({
    spec: { intervals: [{ every: 365 * 86_400_000 }], calendars: [] },
    state: { paused: false },
  });
  await tenant.request({ remove: "idp" });
  await eventually(describe).toBeNull();
});

test("a full sync that comes due during an incremental one follows it, even if that fails", async () => {
  const { server, tenant, runs, miss } = await setUp({ full: "365d", incremental: "1s" });
  // The first run lasts over two ticks.
  const answers = [
    { status: 503, headers: { "retry-after": "1.5" } },
    { status: 200, body: "<html>" },
  ];
  server.intercept = () => answers.shift();
  await work();

  await eventually(async () => server.calls.length).toBeGreaterThan(0);
  await miss("full");

  await eventually(async () => (await runs()).slice(0, 2)).toEqual(["incremental failed", "full published"]);
  const overlaps = await tenant.select(
    `select from runs one
     join runs next on next.source_id = one.source_id and next.id > one.id
     where one.tenant_id = $1 and one.trigger = 'schedule' and next.started_at < one.finished_at`,
  );
  expect(overlaps).toEqual([]);
});

test("ticks that no lasting worker took, and a lost schedule, come to one full sync", async () => {
  const { runs, miss, handle, describe, drop } = await setUp(SELDOM);
  const stopFirst = await work();
  await eventually(describe).not.toBeNull();
  await stopFirst();
  await Promise.all([miss("full"), miss("incremental")]);
  const isIdleAfter = (ticks: number) =>
    eventually(describe).toMatchObject({ info: { numActionsTaken: ticks, runningActions: [] } });

  const stopCommand = await work({ stays: false });
  await handle.trigger();
  await isIdleAfter(1);
  await stopCommand();
  expect(await runs()).toEqual([]);

  await drop();
  // The id of a tick's workflow has its time to the second, so two ticks in one second could be taken for one.
  await sleep(1000);
  await work();
  await isIdleAfter(1);
  await sleep(1000);
  await handle.trigger();
  await isIdleAfter(2);
  expect(await runs()).toEqual(["full published"]);
});

test("a repeated tick gives the same run, and a source that rests or is paused gets none", async () => {
  const { tenant, id, runs, miss, configure } = await setUp(SELDOM);
  const tick = () => receiveTick(database, id);
  await miss("incremental");
  await noteRefusal(database, id);
  expect(await tick()).toBeNull();

  await forgetRefusal(database, id);
  const [first, second] = await Promise.all([tick(), tick()]);
  await miss("full");
  expect([second, await tick()]).toEqual([first, first]);
  await failRun(database, first as number, "Down");
  await configure({ schedule: { full: "363d" }, mode: "dry_run" });
  const owed = (await tick()) as number;
  expect(await tenant.select("select dry_run from runs where tenant_id = $1 and id = $2", owed)).toEqual([
    { dry_run: true },
  ]);
  await failRun(database, owed, "Down");
  await tenant.request({ pause: "idp" });

  expect(await atTime(database, Date.parse("2100-01-01"), tick)).toBeNull();
  expect(await runs()).toEqual(["incremental failed", "full failed"]);
});

test("of the scheduled runs that found nothing new, only the last is kept", async () => {
  const { id, runs } = await setUp({ full: "1h" });

  for (const [day, status] of ["skipped", "failed", "skipped", "skipped"].entries()) {
    const runId = await atTime(database, Date.UTC(2100, 0, day), () => receiveTick(database, id));
    await database.query("update runs set status = $2 where id = $1", [runId, status]);
    await dropOlderSkips(database, id);
  }

  expect(await runs()).toEqual(["full failed", "full skipped"]);
});
