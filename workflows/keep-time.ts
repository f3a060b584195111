import { condition, continueAsNew, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { TRIED_FOR_EVER } from "./steps.js";

const { findNextChange, takeEffect } = proxyActivities<Activities>(TRIED_FOR_EVER);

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
    if (wait <= 0 || !(await condition(() => mayHaveMoved, wait))) await takeEffect(tenantId);
  }
  await continueAsNew<typeof keepTime>(tenantId);
}
