import { Context } from "@temporalio/activity";
import { type Database, selectAll } from "../src/db/database.js";
import { markAllUnkept } from "../src/schedules/keeping.js";
import { listNextChanges } from "../src/tenants/tenants.js";
import { withHeartbeat } from "./heartbeat.js";
import { resetTimer } from "./reset-timer.js";

export interface RestoreActivities {
  /** Starts what sleeps in Temporal, and so is in no outbox: timers, schedules, approvals and duties. */
  restoreSleepers(): Promise<void>;
}

/** Their ids are those that their outboxes give them. */
const SLEEPERS = [
  {
    workflow: "followApproval",
    name: "approval",
    sql: "select id from approvals where status = 'PENDING_APPROVAL' and not is_unfollowed",
  },
  {
    workflow: "keepDuties",
    name: "duties",
    sql: "select id from tenants where not have_duties_moved and isfinite(duties_due_at)",
  },
];

export function createRestoreActivities(database: Database): RestoreActivities {
  return { restoreSleepers: () => withHeartbeat(() => restoreSleepers(database)) };
}

async function restoreSleepers(database: Database): Promise<void> {
  const { client, info, cancellationSignal } = Context.current();
  const { taskQueue } = info;
  for (const tenantId of (await listNextChanges(database)).keys()) {
    cancellationSignal.throwIfAborted();
    await resetTimer(client, taskQueue, tenantId);
  }
  await markAllUnkept(database);
  for (const { workflow, name, sql } of SLEEPERS) {
    for (const { id } of await selectAll<{ id: number }>(database, sql)) {
      cancellationSignal.throwIfAborted();
      const workflowId = `${taskQueue}-${name}-${id}`;
      await client.workflow.signalWithStart(workflow, { taskQueue, workflowId, args: [id], signal: "wake" });
    }
  }
}
