import { ActivityFailure, proxyActivities } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { pullSource } from "./runs.js";

// Tried for ever: the sender has been told that its webhook was taken.
const { gatherWebhooks } = proxyActivities<Activities>({
  startToCloseTimeout: "10 minutes",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "1 minute" },
});

const TURNS_IN_ONE_HISTORY = 100;

/**
 * One at a time for each source. Whatever arrives during a run goes into the next, so a burst makes few
 * runs. It may end at any point: workers start it again while anything is left.
 */
export async function takeWebhooks(sourceId: number): Promise<void> {
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    const runId = await gatherWebhooks(sourceId);
    if (runId === null) return;
    await pullSource(runId).catch((error) => {
      // The run is on record as failed, and must not stop those behind it.
      if (!(error instanceof ActivityFailure)) throw error;
    });
  }
}
