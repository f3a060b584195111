import { continueAsNew, proxyActivities, sleep, workflowInfo } from "@temporalio/workflow";
import type { DeliveryActivities } from "../activities/deliveries.js";
import { deliveryQueueOf } from "./delivery-queue.js";
import { TRIED_FOR_EVER } from "./steps.js";

const TURNS_IN_ONE_HISTORY = 20;

function steps(): DeliveryActivities {
  return proxyActivities<DeliveryActivities>({
    ...TRIED_FOR_EVER,
    taskQueue: deliveryQueueOf(workflowInfo().taskQueue),
  });
}

/**
 * One at a time for each round of an endpoint, until it has caught up or is disabled. A replay starts
 * another round, which does not wait for this one.
 */
export async function deliver(endpointId: number, round: number): Promise<void> {
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    const { waitMs } = await steps().deliverBatch(endpointId, round);
    if (waitMs === null) return;
    if (waitMs > 0) await sleep(waitMs);
  }
  await continueAsNew<typeof deliver>(endpointId, round);
}

/** Workers start it again while the tenant has anything to tell. */
export async function alert(tenantId: number): Promise<void> {
  await steps().raiseAlerts(tenantId);
}
