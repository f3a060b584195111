// How a source is doing, as pieces of SQL on `sources`. Alerts and the console go by the same.

// Conditions on `runs`.
const BROUGHT_NEWS = "status in ('published', 'dry_run', 'held', 'rejected', 'superseded')";
/** A replay, or a dry run that somebody asked for, says nothing of how the source is doing. */
export const IS_A_TRY =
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
export const STANDING_FAILURE = `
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

export const SILENCE = `
  select since
  from greatest(
    sources.expected_since,
    (select finished_at from runs where source_id = sources.id and ${BROUGHT_NEWS} order by started_at desc limit 1)
  ) as since
  where sources.quiet_after is not null and since + sources.quiet_after <= now()`;
