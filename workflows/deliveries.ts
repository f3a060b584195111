import { continueAsNew, proxyActivities, sleep, workflowInfo } from "@temporalio/workflow";
import type { DeliveryActivities } from "../activities/deliveries.js";
import { deliveryQueueOf } from "./delivery-queue.js";

const TURNS_IN_ONE_HISTORY = 20;

// These are tried for ever: they fail only when a worker or the database does.
function steps(): DeliveryActivities {
  return proxyActivities<DeliveryActivities>({
    taskQueue: deliveryQueueOf(workflowInfo().taskQueue),
    startToCloseTimeout: "10 minutes",
    heartbeatTimeout: "10 seconds",
    retry: { maximumInterval: "1 minute" },
  });
}

/**
 * One at a time for each round of an endpoint, until it has caught up or is disabled. A replay starts
 * another round, which does not wait for this one.
 */
export async function deliver(endpointId: number, round: number): Promise<void> {
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    const { waitMs } = await steps().deliverBatch(endpointId, round, Date.now());
    if (waitMs === null) return;
    if (waitMs > 0) await sleep(waitMs);
  }
  await continueAsNew<typeof deliver>(endpointId, round);
}

/** Workers start it again while the tenant has anything to tell. */
export async function alert(tenantId: number): Promise<void> {
  await steps().raiseAlerts(tenantId);
}
