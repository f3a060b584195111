import { condition, continueAsNew, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { TRIED_FOR_EVER } from "./steps.js";

const { reviewApproval } = proxyActivities<Activities>(TRIED_FOR_EVER);

const TURNS_IN_ONE_HISTORY = 200;

const DAY_MS = 86_400_000;

/**
 * One for each request that waits. It sleeps until the request is to go up a level, and is woken when it is
 * decided, cancelled or sent to somebody else.
 */
export async function followApproval(approvalId: number): Promise<void> {
  let isWoken = false;
  setHandler(defineSignal("wake"), () => {
    isWoken = true;
  });
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    isWoken = false;
    const next = await reviewApproval(approvalId);
    if (next === false) return;
    // Somebody may come to be above its approver, which wakes nothing.
    await condition(() => isWoken, next === true ? DAY_MS : Math.max(next - Date.now(), 1));
  }
  await continueAsNew<typeof followApproval>(approvalId);
}
