import { condition, proxyActivities } from "@temporalio/workflow";
import type { RestoreActivities } from "../activities/restore.js";

// It is tried for ever: it fails only when a worker or a server does.
const { restoreSleepers } = proxyActivities<RestoreActivities>({
  startToCloseTimeout: "2 hours",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "30 seconds" },
});

/**
 * One for each database, which workers keep running. It never ends, so it starts only in a store of Temporal
 * that is new or was lost, and then rebuilds from PostgreSQL all that should be waiting there.
 */
export async function restoreWork(): Promise<void> {
  await restoreSleepers();
  await condition(() => false);
}
