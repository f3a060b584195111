import { condition, continueAsNew, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";

// These are tried for ever: a change that has fallen due must not be given up.
const { findNextChange, takeEffect } = proxyActivities<Activities>({
  startToCloseTimeout: "2 hours",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "1 minute" },
});

const TURNS_IN_ONE_HISTORY = 200;

/**
 * One for each tenant that has a change dated ahead. It sleeps until the next is due, and looks again
 * whenever a run may have moved that.
 */
export async function keepTime(tenantId: number): Promise<void> {
  let mayHaveMoved = false;
  setHandler(defineSignal("reset"), () => {
    mayHaveMoved = true;
  });

  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    mayHaveMoved = false;
    const due = await findNextChange(tenantId);
    if (mayHaveMoved) continue;
    if (due === null) return;

    const wait = due - Date.now();
    if (wait <= 0 || !(await condition(() => mayHaveMoved, wait))) await takeEffect(tenantId, due);
  }
  await continueAsNew<typeof keepTime>(tenantId);
}
