import { selectAll, type Transaction } from "../db/database.js";
import type { Tenant } from "../tenants/tenants.js";
import { MANUAL_SOURCE, SYSTEM_SOURCE } from "../verify/directory.js";
import type { NewAlert } from "./alert.js";
import { sourceFailing, sourceQuiet, sourceRecovered } from "./wording.js";

// Conditions on `runs`.
const BROUGHT_NEWS = "status in ('published', 'dry_run', 'held', 'rejected', 'superseded')";
/** A replay, or a dry run that somebody asked for, says nothing of how the source is doing. */
const IS_A_TRY =
  "kind in ('full', 'incremental') and replay_of is null and (not dry_run or trigger is not null)";

/** With its order and limit it reads one entry of an index, where `exists` may read all that follow. */
function nextRun(condition: string): string {
  return `(
    select id
    from runs
    where source_id = sources.id and started_at > failed.finished_at and ${IS_A_TRY} and ${condition}
    order by started_at
    limit 1
  )`;
}

/**
 * The last failure, unless a later run has made it good. A webhook does not make up for a sync. Nor does
 * finding no new file make up for one that was fetched, and so has a cursor, but could not be used.
 */
const STANDING_FAILURE = `
  select id, error
  from (
    select id, error, trigger, cursor, finished_at
    from runs
    where source_id = sources.id and status = 'failed' and ${IS_A_TRY}
    order by started_at desc
    limit 1
  ) failed
  where coalesce(
    ${nextRun(`${BROUGHT_NEWS} and (trigger is distinct from 'webhook' or failed.trigger = 'webhook')`)},
    ${nextRun("status = 'skipped' and failed.cursor is null")}
  ) is null`;

const NEW_SILENCE = `
  select since
  from greatest(
    sources.expected_since,
    (select finished_at from runs where source_id = sources.id and ${BROUGHT_NEWS} order by started_at desc limit 1)
  ) as since
  where sources.quiet_after is not null and since + sources.quiet_after <= now()
    and since is distinct from told.quiet_since`;

/** Those that are not as was last told. */
export const CHANGED_SOURCES = `
  select sources.id, sources.tenant_id, sources.name, failure.id as run_id, failure.error,
         silence.since as quiet_since, coalesce(told.is_failing, false) as was_failing
  from sources
  left join source_alerts told on told.source_id = sources.id
  left join lateral (${STANDING_FAILURE}) failure on true
  left join lateral (${NEW_SILENCE}) silence on true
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
