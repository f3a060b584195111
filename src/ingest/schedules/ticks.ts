import { getSource } from "../../directory/tenants/sources.js";
import { nextTickOf } from "../../platform/config/schedule.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  type Transaction,
} from "../../platform/db/database.js";
import { receivePull } from "../runs/receive.js";
import { IS_RESTING } from "../runs/refusals.js";
import type { SchedulePlan } from "./plans.js";

// A tick only says to look. What is due is kept here, so however many ticks were missed or come at once,
// one run makes up for them, and it is a full one if any of them was.

interface Due {
  tenantId: number;
  name: string;
  plan: SchedulePlan;
  now: Date;
  isFull: boolean;
}

/** The source's unfinished scheduled run, or else a new one. Null if none is due. */
export function receiveTick(database: Database, sourceId: number): Promise<number | null> {
  return inTransaction(database, async (tx) => {
    await tx.query("select from schedules where source_id = $1 for update", [sourceId]);
    const [unfinished] = await selectAll<{ id: number }>(
      tx,
      "select id from runs where source_id = $1 and status = 'received' and trigger = 'schedule'",
      [sourceId],
    );
    if (unfinished) return unfinished.id;

    const due = await findDue(tx, sourceId);
    if (!due) return null;
    await moveOn(tx, sourceId, due);
    const source = await getSource(tx, due.tenantId, due.name);
    return receivePull(tx, source, {
      tenantId: due.tenantId,
      source: source.name,
      actor: "schedule",
      dryRun: source.config?.mode === "dry_run",
      incremental: !due.isFull,
      trigger: "schedule",
    });
  });
}

async function findDue(tx: Transaction, sourceId: number): Promise<Due | undefined> {
  const [due] = await selectAll<Due>(
    tx,
    `select tenant_id as "tenantId", name, plan, now, coalesce(full_due_at <= now, false) as "isFull"
     from schedules
     join sources on sources.id = source_id
     cross join present_time() as now
     where source_id = $1 and least(full_due_at, incremental_due_at) <= now and not ${IS_RESTING}`,
    [sourceId],
  );
  return due;
}

/** A full sync does for an incremental one too. */
async function moveOn(tx: Transaction, sourceId: number, { plan, now, isFull }: Due): Promise<void> {
  const next = (timing?: string): Date | null => (timing ? nextTickOf(timing, now, plan.timeZone) : null);
  await tx.query(
    `update schedules
     set full_due_at = coalesce($2, full_due_at), incremental_due_at = $3, planned_at = now()
     where source_id = $1`,
    [sourceId, isFull ? next(plan.full) : null, next(plan.incremental)],
  );
}

/** Looking at a folder each minute would otherwise fill the list of runs. It takes the latest run of the source. */
export async function dropOlderSkips(db: Queryable, runId: number): Promise<void> {
  await db.query(
    `with skips as (
       select id
       from runs
       where source_id = (select source_id from runs where id = $1) and status = 'skipped' and trigger = 'schedule'
     )
     delete from runs
     where id in (select id from skips) and id < (select max(id) from skips)`,
    [runId],
  );
}
