import { proxyActivities, sleep } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { passOverFailedRun, TRIED_FOR_EVER } from "./steps.js";

const { gatherPushes, verifyAndPublish } = proxyActivities<Activities>(TRIED_FOR_EVER);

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
    const users = (await verifyAndPublish(runId).catch(passOverFailedRun)) ?? 0;
    // During an import, fewer and larger runs leave the time to answer the provider.
    if (users > FEW_USERS) await sleep(Math.min(users * PAUSE_FOR_EACH_USER_MS, LONGEST_PAUSE_MS));
  }
}
