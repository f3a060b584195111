import { ActivityFailure, proxyActivities, sleep } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";

// These are tried for ever: the provider has been told that its push was taken.
const { gatherPushes, verifyAndPublish } = proxyActivities<Activities>({
  startToCloseTimeout: "2 hours",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "1 minute" },
});

const TURNS_IN_ONE_HISTORY = 200;
const FEW_USERS = 10;
const PAUSE_FOR_EACH_USER_MS = 10;
const LONGEST_PAUSE_MS = 2000;

/**
 * One at a time for each source. Whatever is pushed during a run goes into the next, so batches grow
 * with the load. It may end at any point: workers start it again while anything is left.
 */
export async function publishPushes(sourceId: number): Promise<void> {
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    const runId = await gatherPushes(sourceId);
    if (runId === null) return;
    const users = await verifyAndPublish(runId).catch((error) => {
      // A refused run is on record as failed, and must not stop those behind it.
      if (!(error instanceof ActivityFailure)) throw error;
      return 0;
    });
    // During an import, fewer and larger runs leave the time to answer the provider.
    if (users > FEW_USERS) await sleep(Math.min(users * PAUSE_FOR_EACH_USER_MS, LONGEST_PAUSE_MS));
  }
}
