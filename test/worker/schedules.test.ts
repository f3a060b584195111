import { expect, inject, onTestFinished, test } from "vitest";
import { parseConfig } from "../../mappings/config-file.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { forgetRefusal, noteRefusal } from "../../src/ingest/runs/refusals.js";
import { failRun } from "../../src/ingest/runs/runs.js";
import { dropOlderSkips, receiveTick } from "../../src/ingest/schedules/ticks.js";
import { nextTickOf } from "../../src/platform/config/schedule.js";
import { resolveSource, sourceSchema } from "../../src/platform/config/source.js";
import { openDatabase } from "../../src/platform/db/database.js";
import { OUTBOX } from "../../src/worker/outbox.js";
import { startWorker } from "../../src/worker/worker.js";
import { FakeServer } from "../connectors/scim/pull/fake-server.js";
import { atTime } from "../support/clock.js";
import { fileDatabase } from "../support/database.js";
import { handleOf } from "../support/outbox.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const target = { address: inject("temporalAddress"), namespace: "default" };

/** No tick of these comes by itself during a test. */
const SELDOM = { full: "365d", incremental: "364d" };

function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 100_000, interval: 100 });
}

/** With connections of its own, like a process. A command's worker watches no outbox. */
async function work({ stays = true } = {}) {
  const own = await openDatabase(url);
  const worker = await startWorker(own, target, "ERROR");
  if (stays) worker.watchOutbox();
  onTestFinished(() => worker.stop().then(() => own.end()));
  return worker;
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
  onTestFinished(async () => {
    await database.query("delete from schedules where source_id = $1", [id]);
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
  return { server, tenant, id, configure, runs, miss };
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

test.each([
  ["5/20 2 * * *", "2031-01-30T20:20:00.000Z"],
  ["0 8-17 * * mon-FRI", "2031-01-31T02:15:00.000Z"],
  ["0 0 31 feb-Apr *", "2031-03-30T18:15:00.000Z"],
  ["0 0 * * 7", "2031-02-01T18:15:00.000Z"],
  ["8h", "2031-01-30T16:00:00.000Z"],
])("after a Thursday's 17:45 in Kathmandu, %s is next due at %s", (timing, next) => {
  expect(nextTickOf(timing, new Date("2031-01-30T12:00Z"), "Asia/Kathmandu").toISOString()).toBe(next);
});

test("a schedule follows its source and the tenant's zone, and no preview changes it", async () => {
  const { tenant, configure } = await setUp({ full: "0 2 29 2 *" });
  const due = async () =>
    (
      await tenant.select(`select since from (${OUTBOX}) outbox where tenant_id = $1 and job = 'schedule'`)
    ).flatMap(({ since }) => since?.toISOString() ?? []);

  await configure({ schedule: SELDOM }, true);
  await tenant.request({ source: "new", config: { kind: "csv", path: "/a", schedule: SELDOM } }, true);
  expect(await due()).toEqual([expect.stringContaining("02-29T02:00")]);

  await tenant.request({ settings: { timeZone: "Asia/Tokyo" } });
  expect(await due()).toEqual([expect.stringContaining("02-28T17:00")]);
  await tenant.request({ pause: "idp" });
  expect(await due()).toEqual([]);
  await configure({ schedule: { full: "365d" }, mode: "live" });
  expect(await due()).toEqual([nextTickOf("365d", new Date(), "UTC").toISOString()]);
  await tenant.request({ remove: "idp" });
  expect(await due()).toEqual([]);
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

test("ticks that no lasting worker took come to one full sync, and a command's worker leaves them alone", async () => {
  const { tenant, runs, miss } = await setUp(SELDOM);
  await Promise.all([miss("full"), miss("incremental")]);

  const command = await work({ stays: false });
  await tenant.receive("A");
  await command.takeRunsOf(tenant.id);
  await (await handleOf(database, "runTenant", tenant.id)).result();
  await command.stop();
  expect([await tenant.tree(), await runs()]).toEqual(["A", []]);

  await work();
  await eventually(runs).toEqual(["full published"]);
  expect(
    await tenant.select(`select job from (${OUTBOX}) outbox where tenant_id = $1 and since <= now()`),
  ).toEqual([]);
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
    await dropOlderSkips(database, runId);
  }

  expect(await runs()).toEqual(["full failed", "full skipped"]);
});
