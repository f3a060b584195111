// The database's own record that a run keeps breaking off. Temporal's word for that is not enough to fail it.

import { type Queryable, selectAll } from "../../platform/db/database.js";

/** A step has 8 attempts, and the first is not counted, so that a run that goes well writes nothing here. */
const MOST_RETRIES = 7;

/** It is counted before it starts, since it may kill its worker. */
export async function countingRetry<T>(db: Queryable, runId: number, step: () => Promise<T>): Promise<T> {
  await db.query("update runs set retries = retries + 1 where id = $1 and status = 'received'", [runId]);
  const result = await step();
  await db.query("update runs set retries = 0 where id = $1 and status = 'received'", [runId]);
  return result;
}

export async function hasRunOutOfRetries(db: Queryable, runId: number): Promise<boolean> {
  const sql = "select from runs where id = $1 and retries >= $2";
  return (await selectAll(db, sql, [runId, MOST_RETRIES])).length > 0;
}
