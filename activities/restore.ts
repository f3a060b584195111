import { Context } from "@temporalio/activity";
import { markAllUnkept } from "../src/ingest/schedules/keeping.js";
import { type Database, selectAll } from "../src/platform/db/database.js";
import { withHeartbeat } from "./heartbeat.js";
import { APPROVAL, DUTIES, TIMER, wake } from "./sleepers.js";

export interface RestoreActivities {
  /** Starts what sleeps in Temporal, and so is in no outbox: timers, schedules, approvals and duties. */
  restoreSleepers(): Promise<void>;
}

const SLEEPERS = [
  [TIMER, "select id from tenants where next_change_at is not null"],
  [APPROVAL, "select id from approvals where status = 'PENDING_APPROVAL' and not is_unfollowed"],
  [DUTIES, "select id from tenants where not have_duties_moved"],
] as const;

export function createRestoreActivities(database: Database): RestoreActivities {
  return { restoreSleepers: () => withHeartbeat(() => restoreSleepers(database)) };
}

async function restoreSleepers(database: Database): Promise<void> {
  const { client, info, cancellationSignal } = Context.current();
  await markAllUnkept(database);
  for (const [sleeper, sql] of SLEEPERS) {
    for (const { id } of await selectAll<{ id: number }>(database, sql)) {
      cancellationSignal.throwIfAborted();
      await wake(client, info.taskQueue, sleeper, id);
    }
  }
}
