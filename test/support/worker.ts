import { afterAll, inject } from "vitest";
import type { Database } from "../../src/platform/db/database.js";
import { announceWorker } from "../../src/worker/queue.js";
import { type RunningWorker, startWorker } from "../../src/worker/worker.js";

/** A worker in the test's process, which watches no outbox until it is told to. Call it at the top of the file. */
export async function fileWorker(database: Database): Promise<RunningWorker> {
  const target = { address: inject("temporalAddress"), namespace: "default" };
  const worker = await startWorker(database, target, "ERROR");
  const withdraw = await announceWorker(database, worker.hurry);
  afterAll(async () => {
    withdraw();
    await worker.stop();
  });
  return worker;
}
