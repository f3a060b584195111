// Pushes, webhooks and scheduled increments remove people a few at a time, so the churn guard adds them up.

import { type Queryable, selectOne, type Transaction } from "../db/database.js";
import { NO_RECENT_LOSS, type RecentLoss } from "../verify/churn.js";
import type { SyncRun } from "./runs.js";

/** Those of the last day. Once an operator has approved a held run, the count starts again. */
export async function countRecentRemovals(db: Queryable, run: SyncRun): Promise<RecentLoss> {
  const isUnattended = run.delivery === "removal" || (run.kind === "incremental" && run.trigger !== null);
  if (!isUnattended) return NO_RECENT_LOSS;
  return selectOne<RecentLoss>(
    db,
    `with recent as (
       select id, finished_at, people_lost, (summary -> 'counts' ->> 'removed')::integer as removed
       from runs
       where source_id = $1 and status = 'published' and finished_at > now() - interval '24 hours'
         and (delivery = 'removal' or (kind = 'incremental' and trigger is not null))
     ), approval as (
       select max(finished_at) as at
       from recent
       where id in (select held_run_id from findings where tenant_id = $2)
     )
     select coalesce(sum(people_lost), 0) as lost, coalesce(sum(least(removed, people_lost)), 0) as gone
     from recent, approval
     where finished_at > coalesce(approval.at, '-infinity')`,
    [run.sourceId, run.tenantId],
  );
}

/** A report counts only those who leave at once, and a last day of work is seldom in the past. */
export async function noteRemovals(tx: Transaction, run: SyncRun, lost: number): Promise<void> {
  if (lost > 0) await tx.query("update runs set people_lost = $2 where id = $1", [run.id, lost]);
}
