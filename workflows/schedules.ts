import { proxyActivities } from "@temporalio/workflow";
import type { ScheduleActivities } from "../activities/schedules.js";
import { pullSource } from "./runs.js";
import { passOverFailedRun, TRIED_FOR_EVER } from "./steps.js";

const { applySchedule, receiveTick, dropOlderSkips } = proxyActivities<ScheduleActivities>(TRIED_FOR_EVER);

/** Brings a source's Temporal Schedule in step with PostgreSQL. Workers start it while the two differ. */
export async function keepSchedule(sourceId: number): Promise<void> {
  await applySchedule(sourceId);
}

/** What a source's schedule starts, one at a time, for full and incremental syncs alike. */
export async function syncOnSchedule(sourceId: number): Promise<void> {
  const runId = await receiveTick(sourceId);
  if (runId === null) return;
  await pullSource(runId).catch(passOverFailedRun);
  await dropOlderSkips(sourceId);
}
