import { type Queryable, selectPrepared } from "../../platform/db/database.js";

// A run is committed before its workflow is started, so a process can die between the two. Temporal can also lose it.

const NEEDS = {
  decision: "kind = 'decision'",
  fetch: "kind in ('full', 'incremental') and payload_id is null",
  sync: "kind in ('full', 'incremental') and payload_id is not null",
};

/**
 * The runs that a person or a program asked for and that have not ended, once whoever received them has had time
 * to start them. Those of pushes, webhooks and schedules are found by the workflows that made them.
 */
export async function listWaitingRuns(db: Queryable, need: keyof typeof NEEDS): Promise<number[]> {
  const runs = await selectPrepared<{ id: number }>(
    db,
    `select id
     from runs
     where status = 'received' and ${NEEDS[need]} and started_at < now() - interval '5 seconds'
       and trigger is null and (delivery not in ('push', 'withheld') or replay_of is not null)
     order by id`,
    [],
  );
  return runs.map(({ id }) => id);
}

/**
 * Fails a run whose caller is about to be refused, and tells whether it did. One with an idempotency key is left,
 * because an earlier request with that key may have been told that it goes on.
 */
export async function withdrawRun(db: Queryable, id: number, why: string): Promise<boolean> {
  const { rowCount } = await db.query(
    `update runs
     set status = 'failed', error = $2, finished_at = clock_timestamp()
     where id = $1 and status = 'received' and idempotency_key is null`,
    [id, why],
  );
  return rowCount === 1;
}
