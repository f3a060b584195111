import { proxyActivities } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { pullSource } from "./runs.js";
import { passOverFailedRun, TRIED_FOR_EVER } from "./steps.js";

const { gatherWebhooks } = proxyActivities<Activities>(TRIED_FOR_EVER);

const TURNS_IN_ONE_HISTORY = 100;

/**
 * One at a time for each source. Whatever arrives during a run goes into the next, so a burst makes few
 * runs. It may end at any point: workers start it again while anything is left.
 */
export async function takeWebhooks(sourceId: number): Promise<void> {
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    const runId = await gatherWebhooks(sourceId);
    if (runId === null) return;
    await pullSource(runId).catch(passOverFailedRun);
  }
}
