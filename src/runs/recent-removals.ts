import { type Queryable, selectOne } from "../db/database.js";
import type { SyncRun } from "./runs.js";

/**
 * Pushes, webhooks and scheduled increments remove people a few at a time, so the churn guard adds up
 * those of the last day. Once an operator has approved a held run, the count starts again.
 */
export async function countRecentRemovals(db: Queryable, run: SyncRun): Promise<number> {
  const isUnattended = run.delivery === "removal" || (run.kind === "incremental" && run.trigger !== null);
  if (!isUnattended) return 0;
  const { removed } = await selectOne<{ removed: number }>(
    db,
    `with recent as (
       select id, finished_at, (report -> 'counts' ->> 'removed')::integer as removed
       from runs
       where source_id = $1 and status = 'published' and finished_at > now() - interval '24 hours'
         and (delivery = 'removal' or (kind = 'incremental' and trigger is not null))
     ), approval as (
       select max(finished_at) as at
       from recent
       where id in (select held_run_id from findings where tenant_id = $2)
     )
     select coalesce(sum(removed), 0) as removed
     from recent, approval
     where finished_at > coalesce(approval.at, '-infinity')`,
    [run.sourceId, run.tenantId],
  );
  return removed;
}
