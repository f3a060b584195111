import { proxyActivities, rootCause } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";

const { fetchPayload, normalize, verifyAndPublish } = proxyActivities<Activities>({
  startToCloseTimeout: "2 hours",
  // How long a run waits before the step of a lost worker goes to another.
  heartbeatTimeout: "10 seconds",
  retry: { maximumAttempts: 8, maximumInterval: "30 seconds" },
});

const { giveUp } = proxyActivities<Activities>({ startToCloseTimeout: "1 minute" });

/** Takes a stored payload to a published tree, a held run or a dry run's report. */
export async function syncSource(runId: number): Promise<void> {
  await recordingFailure(runId, async () => {
    await normalize(runId);
    await verifyAndPublish(runId);
  });
}

/** A sync whose payload is still on the source's server. */
export async function pullSource(runId: number): Promise<void> {
  await recordingFailure(runId, async () => {
    await fetchPayload(runId);
    await normalize(runId);
    await verifyAndPublish(runId);
  });
}

/** An operator's decision goes through the same verifier and the same transaction as a feed. */
export async function applyDecision(runId: number): Promise<void> {
  await recordingFailure(runId, () => verifyAndPublish(runId));
}

async function recordingFailure(runId: number, steps: () => Promise<unknown>): Promise<void> {
  try {
    await steps();
  } catch (error) {
    await giveUp(runId, `The run could not be finished, and nothing was changed: ${rootCause(error)}`);
    throw error;
  }
}
