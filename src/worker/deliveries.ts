import { once } from "node:events";
import { type NativeConnection, Worker } from "@temporalio/worker";
import { createDeliveryActivities } from "../../activities/deliveries.js";
import { deliveryQueueOf } from "../../workflows/delivery-queue.js";
import type { Database } from "../platform/db/database.js";

/** A delivery mostly waits, and holds nothing but its socket while it does. */
const DELIVERIES_AT_ONCE = 1000;

/** Works on the delivery queue until the signal, which also breaks off the requests in hand. */
export async function runDeliveries(
  database: Database,
  { taskQueue, ...server }: { connection: NativeConnection; namespace: string; taskQueue: string },
  signal: AbortSignal,
): Promise<void> {
  const worker = await Worker.create({
    ...server,
    taskQueue: deliveryQueueOf(taskQueue),
    activities: createDeliveryActivities(database),
    maxConcurrentActivityTaskExecutions: DELIVERIES_AT_ONCE,
    maxConcurrentActivityTaskPolls: 4,
  });
  await worker.runUntil(async () => signal.aborted || once(signal, "abort"));
}
