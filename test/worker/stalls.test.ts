import { expect, onTestFinished, test } from "vitest";
import { checkWorkers } from "../../src/cli/doctor/database.js";
import { withStoredProgress } from "../../src/ingest/runs/stored-progress.js";
import { readAlerts } from "../../src/outbound/alerts/log.js";
import { addEndpoint } from "../../src/outbound/endpoints/add.js";
import { announceWorker } from "../../src/worker/queue.js";
import { watchForStalls } from "../../src/worker/stalls.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileDatabase } from "../support/database.js";
import { Receiver } from "../support/receiver.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const status = async () => (await checkWorkers(database)).status;

function age(runId: number, by: string) {
  return database.query("update runs set started_at = now() - $2::interval where id = $1", [runId, by]);
}

test("while accepted work does not move, doctor fails and one alert is sent, with no worker and no Temporal", async () => {
  // As a worker that is there and takes no steps.
  onTestFinished(await announceWorker(database));
  const tenant = await TestTenant.create(database, "A");
  const receiver = await Receiver.start();
  onTestFinished(() => receiver.close());
  const endpoint = { url: receiver.url, takes: "alerts" } as const;
  receiver.secret = (await addEndpoint(database, { tenantId: tenant.id, actor: "admin" }, endpoint)).secret;
  const stopping = new AbortController();
  const watching = [1, 2].map(() => watchForStalls(database, stopping.signal, 50));
  const runId = await tenant.receive("A B>A");
  expect(await status()).toBe("ok");

  await age(runId, "2 minutes");

  expect(await checkWorkers(database)).toMatchObject({
    status: "failed",
    detail: expect.stringContaining(tenant.name),
  });
  await expect.poll(() => receiver.bodies[0], EVENTUALLY).toMatchObject({ type: "work.stalled" });
  stopping.abort();
  await Promise.all(watching);
  expect(await readAlerts(database, tenant.id, 0, 10)).toHaveLength(1);
  await tenant.finish(runId);
  expect(await status()).toBe("ok");
});

test("a long step is no stall, unless it has got no further for twenty minutes", async () => {
  const runId = await (await TestTenant.create(database)).receive("A B>A");
  await age(runId, "1 hour");

  await withStoredProgress(database, runId, async (onProgress) => {
    await expect.poll(status, EVENTUALLY).toBe("warning");
    await database.query("update run_progress set moved_at = now() - interval '21 minutes'");
    expect(await status()).toBe("failed");

    onProgress({ step: "verifying" });
    await expect.poll(status, EVENTUALLY).toBe("warning");
  });
});
