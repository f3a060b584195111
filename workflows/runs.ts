import { ActivityFailure, ApplicationFailure, proxyActivities, TimeoutFailure } from "@temporalio/workflow";
import type { Outage } from "../activities/failures.js";
import type { Activities } from "../activities/index.js";
import { TRIED_FOR_EVER } from "./steps.js";

const { fetchPayload, normalize, verifyAndPublish } = proxyActivities<Activities>({
  ...TRIED_FOR_EVER,
  retry: { ...TRIED_FOR_EVER.retry, maximumAttempts: 8 },
});

const { giveUp } = proxyActivities<Activities>({
  startToCloseTimeout: "1 minute",
  retry: { maximumInterval: "30 seconds" },
});

const OUTAGE: Outage = "Outage";

/** A run may itself be what kills its workers, by taking all their memory, so those rounds have an end. */
const MOST_ROUNDS_OF_LOST_WORKERS = 5;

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
    await outlastingFaults(steps);
  } catch (error) {
    await giveUp(runId);
    throw error;
  }
}

/** Goes through the steps again if their attempts ran out through no fault of the run. Those that are done are skipped. */
async function outlastingFaults(steps: () => Promise<unknown>): Promise<unknown> {
  let roundsLost = 0;
  for (;;) {
    try {
      return await steps();
    } catch (error) {
      const cause = error instanceof ActivityFailure ? error.cause : undefined;
      const isOutage = cause instanceof ApplicationFailure && cause.type === OUTAGE;
      const mayLoseMore = cause instanceof TimeoutFailure && ++roundsLost < MOST_ROUNDS_OF_LOST_WORKERS;
      if (!isOutage && !mayLoseMore) throw error;
    }
  }
}
