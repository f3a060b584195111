import { setTimeout as sleep } from "node:timers/promises";
import { DefaultLogger, Runtime, Worker } from "@temporalio/worker";
import { afterAll, afterEach, beforeEach, expect, test, vi } from "vitest";
import { createActivities } from "../../activities/index.js";
import { openDatabase } from "../../src/platform/db/database.js";
import { WORKFLOW_BUNDLE } from "../../src/worker/worker.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { followingClock, setClock } from "../support/clock.js";
import { createDatabase } from "../support/database.js";
import { query } from "../support/query.js";
import { TestTenant } from "../support/tenant.js";
import { startTimeSkippingServer } from "../support/time-skipping.js";

// The process, the database and the tenant are each in a zone of their own.
vi.stubEnv("TZ", "Pacific/Kiritimati");
const url = await createDatabase(afterAll);
await query(url, `alter database ${new URL(url).pathname.slice(1)} set timezone = 'Asia/Kolkata'`);
const database = await openDatabase(url);
afterAll(async () => {
  vi.unstubAllEnvs();
  await database.end();
});
Runtime.install({ logger: new DefaultLogger("ERROR") });

// New York's clocks go forward on the second Sunday of March, so that day is 23 hours long.
const YEAR = new Date().getUTCFullYear() + 2;
const SUNDAY = 14 - new Date(Date.UTC(YEAR, 2, 14)).getUTCDay();
const march = (day: number): string => new Date(Date.UTC(YEAR, 2, day)).toISOString().slice(0, 10);
const START_OF_SUNDAY = Date.UTC(YEAR, 2, SUNDAY, 5);
const START_OF_MONDAY = Date.UTC(YEAR, 2, SUNDAY + 1, 4);
const MAINTENANCE_AT = Date.UTC(YEAR, 5);

const HEADER = "id,manager,hire date,termination date";
const roster = (lastDayOfB: string, ...more: string[]): string[] => [
  HEADER,
  "A,,,",
  `B,A,,${lastDayOfB}`,
  "C,B,,",
  ...more,
];

const taskQueue = "timers";
let server: Awaited<ReturnType<typeof startTimeSkippingServer>>;
let stopWorker: () => Promise<void>;
let tenant: TestTenant;

beforeEach(async () => {
  server = await startTimeSkippingServer();
  await startWorker();
  tenant = await TestTenant.create(database);
  await tenant.request({ settings: { timeZone: "America/New_York" } });
  // Or the workflow would wake for it on each day of the years that are skipped.
  await tenant.select("update tenants set duties_due_at = $2 where id = $1", new Date(MAINTENANCE_AT));
});

afterEach(async () => {
  await stopWorker();
  await server.teardown();
  await setClock(database);
});

async function startWorker(): Promise<void> {
  const worker = await Worker.create({
    connection: server.nativeConnection,
    taskQueue,
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    activities: createActivities(database),
    interceptors: followingClock(database, server),
    maxCachedWorkflows: 0,
  });
  const stopped = worker.run();
  stopWorker = () => {
    worker.shutdown();
    return stopped;
  };
}

async function sync(lines: string[]): Promise<void> {
  await tenant.receive(lines);
  await server.client.workflow.signalWithStart("runTenant", {
    taskQueue,
    workflowId: "tenant",
    args: [tenant.id],
    signal: "wake",
  });
  // Waiting for the workflow's result would let the clock skip.
  await expect
    .poll(() => tenant.select("select from runs where tenant_id = $1 and status = 'received'"), EVENTUALLY)
    .toEqual([]);
}

/** When the timer that the workflow is now waiting on is set for. */
async function alarm(): Promise<number | undefined> {
  const history = await server.client.workflow.getHandle("tenant").fetchHistory();
  const last = history.events?.at(-1);
  const { seconds, nanos } = last?.timerStartedEventAttributes?.startToFireTimeout ?? {};
  const milliseconds = (time?: { seconds?: unknown; nanos?: number | null } | null) =>
    Number(time?.seconds) * 1000 + (time?.nanos ?? 0) / 1e6;
  return seconds ? milliseconds(last?.eventTime) + milliseconds({ seconds, nanos }) : undefined;
}

async function expectAlarm(at: number): Promise<void> {
  await expect
    .poll(async () => Math.round(((await alarm().catch(() => 0)) ?? 0) / 60_000), EVENTUALLY)
    .toBe(at / 60_000);
}

async function skipTo(at: number): Promise<void> {
  await server.sleep(at - (await server.currentTimeMs()));
}

async function firings(): Promise<number[]> {
  const runs = await tenant.select<{ due: string }>(
    "select request ->> 'due' as due from runs where tenant_id = $1 and kind = 'timer' order by id",
  );
  return runs.map(({ due }) => Date.parse(due));
}

const MINUTE = 60_000;

test("a termination and a hire take effect at the tenant's midnight, on each side of a change of the clocks", async () => {
  expect(new Date(2020, 0, 1).toISOString()).toBe("2019-12-31T10:00:00.000Z");
  await sync(roster(march(SUNDAY - 1), `N,A,${march(SUNDAY + 1)},`));
  await expectAlarm(START_OF_SUNDAY);

  await skipTo(START_OF_SUNDAY - MINUTE);
  expect([await firings(), await tenant.errors()]).toEqual([[], []]);

  await skipTo(START_OF_SUNDAY + MINUTE);
  await expectAlarm(START_OF_MONDAY);
  expect([await firings(), await tenant.errors()]).toEqual([[START_OF_SUNDAY], ["leaver_has_dependants B"]]);

  await skipTo(START_OF_MONDAY + MINUTE);
  await expectAlarm(MAINTENANCE_AT);
  expect(await firings()).toEqual([START_OF_SUNDAY, START_OF_MONDAY]);
  expect(await tenant.select("select tally from tenants where id = $1")).toMatchObject([
    { tally: { published: 3, upcoming: 0, scheduled: 0 } },
  ]);

  const instants = [START_OF_SUNDAY - 1, START_OF_SUNDAY, START_OF_MONDAY - 1, START_OF_MONDAY];
  expect(await tenant.treesOn(...instants.map((at) => new Date(at).toISOString()))).toEqual([
    "A B>A C>B",
    "A B>A:suspended C>B",
    "A B>A:suspended C>B",
    "A B>A:suspended C>B N>A",
  ]);
  await tenant.expectSound();
});

test("the timer follows a date that is moved either way, and does nothing for one that is withdrawn", async () => {
  await sync(roster(march(SUNDAY)));
  await expectAlarm(START_OF_MONDAY);
  await sync(roster(march(SUNDAY - 1)));
  await expectAlarm(START_OF_SUNDAY);
  await sync(roster(march(SUNDAY)));
  await expectAlarm(START_OF_MONDAY);

  await sync(roster(""));

  await expectAlarm(MAINTENANCE_AT);
  expect([await firings(), await tenant.errors()]).toEqual([[], []]);
});

test("a new head becomes the sa_manager on their day", async () => {
  const saManager = () =>
    tenant.select(
      "select worker_id from accounts join persons on persons.id = sa_manager where accounts.tenant_id = $1",
    );
  const monday = march(SUNDAY + 1);
  await sync([
    "id,manager,effective date",
    "A,,2020-01-01",
    "B,A,2020-01-01",
    `A,B,${monday}`,
    `B,,${monday}`,
  ]);
  await expectAlarm(START_OF_MONDAY);
  expect(await saManager()).toEqual([{ worker_id: "A" }]);

  await skipTo(START_OF_MONDAY + MINUTE);
  await expectAlarm(MAINTENANCE_AT);

  expect(await saManager()).toEqual([{ worker_id: "B" }]);
});

test("what falls due while no worker runs is settled as soon as one does", async () => {
  await sync(roster(march(SUNDAY - 1), `N,A,${march(SUNDAY + 1)},`));
  await expectAlarm(START_OF_SUNDAY);
  await stopWorker();

  await skipTo(START_OF_SUNDAY);
  await sleep(100);
  expect(await firings()).toEqual([]);

  await startWorker();
  await expect.poll(() => tenant.errors(), EVENTUALLY).toEqual(["leaver_has_dependants B"]);
});
