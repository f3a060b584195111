import { MODE } from "../../directory/tenants/modes.js";
import type { Tenant } from "../../directory/tenants/tenants.js";
import { BLOCKAGE } from "../../ingest/runs/blocked.js";
import { selectAll, type Transaction } from "../../platform/db/database.js";
import type { NewAlert } from "./alert.js";
import { type Blockage, sourceBlocked } from "./wording.js";

/** Those whose daily alert is due. On the first day of a held run, its own alert stands for that. */
export const BLOCKED_SOURCES = `
  select sources.id, sources.tenant_id, sources.name, blockage.*
  from sources
  left join source_alerts told on told.source_id = sources.id
  cross join lateral (${BLOCKAGE}) blockage
  where ${MODE} <> 'paused'
    and (blockage.status = 'rejected' or since <= now() - interval '24 hours')
    and coalesce(told.blocked_told_at, '-infinity') < greatest(since, now() - interval '24 hours')`;

/** Call it under the tenant's lock. */
export async function takeBlockedAlerts(tx: Transaction, tenant: Tenant): Promise<NewAlert[]> {
  const sources = await selectAll<Blockage & { source: string; runId: number }>(
    tx,
    `with due as (
       select * from (${BLOCKED_SOURCES}) blocked where tenant_id = $1
     ), noted as (
       insert into source_alerts (source_id, blocked_told_at)
       select id, clock_timestamp() from due
       on conflict (source_id) do update set blocked_told_at = excluded.blocked_told_at
     )
     select name as source, run_id as "runId", finding, since, status from due order by id`,
    [tenant.id],
  );
  return sources.map(({ source, runId, ...blockage }) =>
    sourceBlocked({ tenant: tenant.name, source, runId }, blockage),
  );
}
