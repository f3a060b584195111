import { condition, continueAsNew, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";

// It is tried for ever: it fails only when a worker or the database does.
const { reviewApproval } = proxyActivities<Activities>({
  startToCloseTimeout: "2 hours",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "1 minute" },
});

const TURNS_IN_ONE_HISTORY = 200;

/**
 * One for each request that waits for a manager. It is woken by the decision, and by any change to the
 * requester, whose request it then sends on to their new manager, or cancels.
 */
export async function followApproval(approvalId: number): Promise<void> {
  let isWoken = false;
  setHandler(defineSignal("wake"), () => {
    isWoken = true;
  });
  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    isWoken = false;
    if (!(await reviewApproval(approvalId))) return;
    // A manager in another SA can change with no event, and so with no wake-up.
    await condition(() => isWoken, "1 day");
  }
  await continueAsNew<typeof followApproval>(approvalId);
}
