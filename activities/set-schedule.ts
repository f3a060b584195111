import {
  type CalendarSpec,
  DAYS_OF_WEEK,
  MONTHS,
  ScheduleAlreadyRunning,
  type ScheduleClient,
  ScheduleNotFoundError,
  type ScheduleOptions,
  type ScheduleSpec,
} from "@temporalio/client";
import { type Keeping, LATEST_TICK_MS } from "../src/ingest/schedules/keeping.js";
import type { SchedulePlan } from "../src/ingest/schedules/plans.js";
import { readCron } from "../src/platform/config/cron.js";
import { readInterval } from "../src/platform/config/interval.js";
import { timingsOf } from "../src/platform/config/schedule.js";

interface Target {
  taskQueue: string;
  sourceId: number;
}

/** A tick that comes during a run waits for its end, so a full sync is not lost to an incremental one. */
const OVERLAP = "BUFFER_ONE";

export function scheduleIdOf({ taskQueue, sourceId }: Target): string {
  return `${taskQueue}-schedule-${sourceId}`;
}

/** Makes, changes or deletes a source's Temporal Schedule, whatever Temporal has now. */
export async function setSchedule(
  schedules: ScheduleClient,
  target: Target,
  { plan, isOwed }: Keeping,
): Promise<void> {
  const handle = schedules.getHandle(scheduleIdOf(target));
  if (!plan) {
    return handle.delete().catch((error) => {
      if (!(error instanceof ScheduleNotFoundError)) throw error;
    });
  }
  const options = {
    scheduleId: handle.scheduleId,
    spec: specOf(plan),
    action: {
      type: "startWorkflow",
      workflowType: "syncOnSchedule",
      workflowId: handle.scheduleId,
      taskQueue: target.taskQueue,
      args: [target.sourceId],
    },
    policies: { overlap: OVERLAP, catchupWindow: LATEST_TICK_MS },
    state: { paused: plan.paused },
  } satisfies ScheduleOptions;
  await schedules.create(options).catch((error) => {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    return handle.update(() => options);
  });
  if (isOwed) await handle.trigger(OVERLAP);
}

function specOf(plan: SchedulePlan): ScheduleSpec {
  const timings = timingsOf(plan);
  return {
    intervals: timings.flatMap((timing) => readInterval(timing) ?? []).map((every) => ({ every })),
    calendars: timings.filter((timing) => !readInterval(timing)).map(calendarOf),
    timezone: plan.timeZone,
  };
}

/** Temporal is given the values and not the line, which it might read differently. */
function calendarOf(line: string): CalendarSpec {
  const { minutes, hours, days, months, weekdays } = readCron(line);
  return {
    minute: minutes,
    hour: hours,
    dayOfMonth: days,
    month: MONTHS.filter((_, index) => months.includes(index + 1)),
    dayOfWeek: DAYS_OF_WEEK.filter((_, index) => weekdays.includes(index)),
  };
}
