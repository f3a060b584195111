import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { stepsInThreads } from "../../activities/threads.js";
import { receiveDecision } from "../../src/ingest/runs/receive.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileApi } from "../support/api.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { handleOf } from "../support/outbox.js";
import { allPublished, providerOf } from "../support/provider.js";
import { TestTenant } from "../support/tenant.js";

const api = await fileApi();
const { database } = api;
const apart = await fileDatabase();
const shell = new Shell(apart.url);

/** With long titles, a few thousand rows are a large payload. */
function rosterOf(people: number): string[] {
  const rows = Array.from(
    { length: people },
    (_, at) => `w${at},${at > 0 ? `w${(at - 1) >> 3}` : ""},${"x".repeat(300)}${at}`,
  );
  return ["id,manager,title", ...rows];
}

/** Until the returned function is called. */
async function holdLockOf({ id }: TestTenant): Promise<() => void> {
  const holder = await database.connect();
  await holder.query(`begin; select from tenants where id = ${id} for no key update`);
  return () => holder.release(true);
}

test("a large step is taken by a thread with connections of its own, which tells its progress", async () => {
  const tenant = await TestTenant.create(database);
  const runId = await tenant.receive(rosterOf(2000));
  const take = stepsInThreads(database);
  const steps = new Set();
  const inUse = new Set();

  for (const name of ["normalize", "verifyAndPublish"] as const) {
    await take(name, runId, ({ step }) => {
      steps.add(step);
      inUse.add(database.totalCount - database.idleCount);
    });
  }

  expect([...steps]).toEqual(["reading", "comparing", "verifying", "publishing"]);
  expect([...inUse]).toEqual([0]);
  expect(await tenant.members()).toHaveLength(2000);
});

test("a thread's refusal is in the run's record", async () => {
  const tenant = await TestTenant.create(database);
  const runId = await tenant.receive(rosterOf(2000), { mapping: { columns: { email: "Mail" } } });

  await expect(api.execute(runId)).rejects.toThrow('no column "Mail"');

  expect((await getRun(database, runId)).status).toBe("failed");
});

test("a long load and 100 operations behind it take one slot, go in order, and keep no other tenant waiting", async () => {
  const [busy, other] = [await TestTenant.create(database), await TestTenant.create(database)];
  const { add } = await providerOf(api, other);
  const release = await holdLockOf(busy);
  await busy.receive(rosterOf(2000));
  api.worker.watchOutbox();
  const inHand = async () => {
    const { pendingActivities = [] } = (await (await handleOf(database, "runTenant", busy.id)).describe())
      .raw;
    return pendingActivities.map(
      (step) => `${step.activityType?.name} ${step.activityOptions?.taskQueue?.name?.split("-").at(-1)}`,
    );
  };

  try {
    await expect.poll(inHand, EVENTUALLY).toEqual(["verifyAndPublish large"]);
    for (let count = 0; count < 100; count += 1) {
      const operation = { kind: "create_team", name: `Team ${count}`, owner: "w0" } as const;
      await receiveDecision(
        database,
        { operation, reason: "New" },
        { tenantId: busy.id, actor: "admin", dryRun: false },
      );
    }
    await add("A");
    await allPublished(api);

    expect([await other.tree(), await busy.tree(), await inHand()]).toEqual([
      "A",
      "",
      ["verifyAndPublish large"],
    ]);
  } finally {
    release();
  }

  const ended = () =>
    busy.select("select id from runs where tenant_id = $1 and status = 'published' order by finished_at");
  await expect.poll(ended, EVENTUALLY).toHaveLength(101);
  expect(await ended()).toEqual(await busy.select("select id from runs where tenant_id = $1 order by id"));
});

test("a step that lasts sends Temporal no more heartbeats than its timeout calls for", async () => {
  const tenant = await TestTenant.create(database);
  const release = await holdLockOf(tenant);
  const published = api.execute(await tenant.receive("A B>A"));
  const handle = await handleOf(database, "runTenant", tenant.id);
  const lastBeat = async () =>
    JSON.stringify((await handle.describe()).raw.pendingActivities?.[0]?.lastHeartbeatTime ?? null);

  try {
    await expect.poll(lastBeat, EVENTUALLY).not.toBe("null");
    const first = await lastBeat();
    await sleep(2500);
    expect(await lastBeat()).toBe(first);
  } finally {
    release();
    await published;
  }
});

test("a file that the worker has no memory for is refused with the remedy, and kept", async () => {
  const rows = Array.from({ length: 400_000 }, (_, at) => `w${at},${at > 0 ? "w0" : ""}`);
  const file = shell.write("large.csv", `id,manager\n${rows.join("\n")}\n`);

  const { status, stderr } = await shell.runWith(
    {
      NODE_OPTIONS: "--max-old-space-size=100",
    },
    `sync ${file} --tenant starved`,
  );

  expect([status, stderr]).toEqual([1, expect.stringContaining("--max-old-space-size=8192")]);
  expect(await (await TestTenant.named(apart.database, "starved")).payloads()).toHaveLength(1);
});
