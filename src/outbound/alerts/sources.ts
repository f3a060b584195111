import type { Tenant } from "../../directory/tenants/tenants.js";
import { MANUAL_SOURCE, SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import { selectAll, type Transaction } from "../../platform/db/database.js";
import type { NewAlert } from "./alert.js";
import { SILENCE, STANDING_FAILURE } from "./conditions.js";
import { pushesSetAside, sourceFailing, sourceQuiet, sourceRecovered } from "./wording.js";

/** Those that are not as was last told. */
export const CHANGED_SOURCES = `
  select sources.id, sources.tenant_id, sources.name, failure.id as run_id, failure.error,
         silence.since as quiet_since, coalesce(told.is_failing, false) as was_failing
  from sources
  left join source_alerts told on told.source_id = sources.id
  left join lateral (${STANDING_FAILURE}) failure on true
  left join lateral (${SILENCE}) silence on silence.since is distinct from told.quiet_since
  where sources.name not in ('${MANUAL_SOURCE}', '${SYSTEM_SOURCE}')
    and ((failure.id is not null) <> coalesce(told.is_failing, false) or silence.since is not null)`;

interface Change {
  source: string;
  runId: number | null;
  error: string;
  wasFailing: boolean;
  quietSince: Date | null;
}

/** Call it under the tenant's lock. */
export async function takeSourceAlerts(tx: Transaction, tenant: Tenant): Promise<NewAlert[]> {
  const changes = await selectAll<Change>(
    tx,
    `with changed as (
       select *
       from (${CHANGED_SOURCES}) changed
       where tenant_id = $1
     ), noted as (
       insert into source_alerts (source_id, is_failing, quiet_since)
       select id, run_id is not null, quiet_since
       from changed
       on conflict (source_id) do update
       set is_failing = excluded.is_failing, quiet_since = coalesce(excluded.quiet_since, source_alerts.quiet_since)
     )
     select name as source, run_id as "runId", error, was_failing as "wasFailing", quiet_since as "quietSince"
     from changed
     order by id`,
    [tenant.id],
  );

  const alerts: NewAlert[] = [];
  for (const { source, runId, error, wasFailing, quietSince } of changes) {
    const about = { tenant: tenant.name, source };
    if (runId !== null && !wasFailing) alerts.push(sourceFailing({ ...about, runId }, error));
    if (runId === null && wasFailing) alerts.push(sourceRecovered(about));
    if (quietSince) alerts.push(sourceQuiet(about, quietSince));
  }
  return alerts;
}

/** One for each source. A later run that works does not make up for these. */
export async function takeSetAsideAlerts(tx: Transaction, tenant: Tenant): Promise<NewAlert[]> {
  const sources = await selectAll<{ source: string; runIds: number[] }>(
    tx,
    `with told as (
       update runs set is_alert_due = false where tenant_id = $1 and is_alert_due returning id, source_id
     )
     select name as source, array_agg(told.id order by told.id) as "runIds"
     from told
     join sources on sources.id = source_id
     group by name`,
    [tenant.id],
  );
  return sources.map(({ source, runIds }) => pushesSetAside({ tenant: tenant.name, source }, runIds));
}
