import { ActivityFailure, proxyActivities } from "@temporalio/workflow";
import type { ScheduleActivities } from "../activities/schedules.js";
import { pullSource } from "./runs.js";

const { applySchedule, receiveTick, dropOlderSkips } = proxyActivities<ScheduleActivities>({
  startToCloseTimeout: "10 minutes",
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "30 seconds" },
});

/** Brings a source's Temporal Schedule in step with PostgreSQL. Workers start it while the two differ. */
export async function keepSchedule(sourceId: number): Promise<void> {
  await applySchedule(sourceId);
}

/** What a source's schedule starts, one at a time, for full and incremental syncs alike. */
export async function syncOnSchedule(sourceId: number): Promise<void> {
  const runId = await receiveTick(sourceId, Date.now());
  if (runId === null) return;
  await pullSource(runId).catch((error) => {
    // The run is on record as failed, and the schedule goes on.
    if (!(error instanceof ActivityFailure)) throw error;
  });
  await dropOlderSkips(sourceId);
}
