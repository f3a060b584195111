import { condition, continueAsNew, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Activities } from "../activities/index.js";
import { TRIED_FOR_EVER } from "./steps.js";

const { doDuties } = proxyActivities<Activities>(TRIED_FOR_EVER);

const TURNS_IN_ONE_HISTORY = 200;

/** One for each tenant. It sleeps until an assignment starts or expires, and for no more than a day. */
export async function keepDuties(tenantId: number): Promise<void> {
  let isWoken = false;
  setHandler(defineSignal("wake"), () => {
    isWoken = true;
  });

  for (let turn = 0; turn < TURNS_IN_ONE_HISTORY; turn += 1) {
    isWoken = false;
    const wait = (await doDuties(tenantId)) - Date.now();
    if (wait > 0) await condition(() => isWoken, wait);
  }
  await continueAsNew<typeof keepDuties>(tenantId);
}
