import { condition, proxyActivities } from "@temporalio/workflow";
import type { RestoreActivities } from "../activities/restore.js";
import { TRIED_FOR_EVER } from "./steps.js";

const { restoreSleepers } = proxyActivities<RestoreActivities>(TRIED_FOR_EVER);

/**
 * One for each database, which workers keep running. It never ends, so it starts only in a store of Temporal
 * that is new or was lost, and then rebuilds from PostgreSQL all that should be waiting there.
 */
export async function restoreWork(): Promise<void> {
  await restoreSleepers();
  await condition(() => false);
}
