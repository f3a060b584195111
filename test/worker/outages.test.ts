import { DefaultLogger, Runtime, Worker } from "@temporalio/worker";
import { afterAll, expect, test } from "vitest";
import { createActivities, type TenantActivities } from "../../activities/index.js";
import { countRetry } from "../../src/ingest/runs/attempts.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { OUTLAST_FREEZES, WORKFLOW_BUNDLE } from "../../src/worker/worker.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";
import { startTimeSkippingServer } from "../support/time-skipping.js";

const { database } = await fileDatabase();
Runtime.install({ logger: new DefaultLogger("ERROR") });
const server = await startTimeSkippingServer();
afterAll(() => server.teardown());

/** All the failures that a run may have. */
const TIMES = 8;

/** The server's clock does not jump over the pauses between attempts, so they are cut short. */
function hurried(step: TenantActivities["normalize"]): TenantActivities["normalize"] {
  return (runId) => step(runId).catch((error) => Promise.reject(Object.assign(error, { nextRetryDelay: 1 })));
}

async function sync() {
  const activities = createActivities(database, () => false);
  const tenant = await TestTenant.create(database);
  const runId = await tenant.receive("A B>A");
  const taskQueue = `outages-${runId}`;
  const worker = await Worker.create({
    connection: server.nativeConnection,
    taskQueue,
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    activities: { ...activities, normalize: hurried(activities.normalize) },
  });
  const options = { taskQueue, workflowId: taskQueue, args: [tenant.id] };
  await worker.runUntil(server.client.workflow.execute("runTenant", options));
  return (await getRun(database, runId)).status;
}

/** A sequence counts even what is rolled back. */
async function failAttempts(statement: string): Promise<void> {
  await database.query(`
    drop sequence if exists attempts;
    create sequence attempts;
    create or replace function fail_attempt() returns trigger language plpgsql as $$
    begin
      if nextval('attempts') <= ${TIMES} then ${statement}; end if;
      return null;
    end $$;
    create or replace trigger fail_attempt after insert on run_lines execute function fail_attempt()`);
}

test.each([
  ["drops its connection", "perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(10)"],
  ["has no room", "raise disk_full"],
])("a run outlasts a database that %s many times in a row", async (_, statement) => {
  await failAttempts(statement);

  expect(await sync()).toBe("published");
});

test("a run that keeps failing by an error of its own is given up", async () => {
  await failAttempts("raise division_by_zero");

  expect(await sync()).toBe("failed");
});

// Lost workers take minutes to time out, so their retries are counted here by hand.
test("a run outlasts many lost workers, and is given up only if it loses each", async () => {
  const runId = await (await TestTenant.create(database)).receive("A B>A");
  const lose = async (workers: number) => {
    for (let count = 0; count < workers; count += 1) await countRetry(database, runId);
    return getRun(database, runId);
  };

  expect((await lose(25)).status).toBe("received");
  expect(await lose(1)).toMatchObject({
    status: "failed",
    error: expect.stringContaining("Check their memory"),
  });
});

test("the SDK takes the option that keeps it from breaking off the workflow code of a worker that was frozen", async () => {
  const worker = await Worker.create({
    connection: server.nativeConnection,
    taskQueue: "frozen",
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    activities: createActivities(database),
    ...OUTLAST_FREEZES,
  });
  const options = { taskQueue: "frozen", workflowId: "frozen", args: [0] };

  await worker.runUntil(server.client.workflow.execute("runTenant", options));

  expect(worker.options.isolateExecutionTimeoutMs).toBe(86_400_000);
});
