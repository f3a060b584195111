import { Context } from "@temporalio/activity";
import { hasLastingWorker, noteKept, readKeeping } from "../src/ingest/schedules/keeping.js";
import { dropOlderSkips, receiveTick } from "../src/ingest/schedules/ticks.js";
import type { Database } from "../src/platform/db/database.js";
import { withHeartbeat } from "./heartbeat.js";
import { setSchedule } from "./set-schedule.js";

export interface ScheduleActivities {
  applySchedule(sourceId: number): Promise<void>;
  /** The run that is due. Null if there is none. */
  receiveTick(sourceId: number): Promise<number | null>;
  dropOlderSkips(sourceId: number): Promise<void>;
}

export function createScheduleActivities(database: Database): ScheduleActivities {
  return {
    applySchedule: (sourceId) =>
      withHeartbeat(async () => {
        const { client, info } = Context.current();
        const keeping = await readKeeping(database, sourceId);
        await setSchedule(client.schedule, { taskQueue: info.taskQueue, sourceId }, keeping);
        await noteKept(database, sourceId, keeping);
      }),
    // A command must not wait for a sync that is not its own. It stays due, for the next worker that stays.
    receiveTick: (sourceId) =>
      withHeartbeat(async () => (hasLastingWorker(database) ? receiveTick(database, sourceId) : null)),
    dropOlderSkips: (sourceId) => withHeartbeat(() => dropOlderSkips(database, sourceId)),
  };
}
