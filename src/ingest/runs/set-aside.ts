// A provider never sends a change twice, so one push that fails must not take the others of its run with it.

import { type Entry, isResource, journalOf, lineOf, readJournal } from "../../../connectors/scim/journal.js";
import { selectOne, type Transaction } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { getPayload, storePayload } from "./payloads.js";
import { createRun, type SyncRun } from "./runs.js";

/** It takes 15 to find one push in the largest run. With this many, the fault is not in a few pushes. */
const MOST_FAILED_RUNS_IN_AN_HOUR = 60;

/**
 * For a run of pushes that has just failed. Its users and groups are shared between two new runs, which keep its
 * place in the order. Once it has only one, it stays failed, and an alert tells of it.
 */
export async function setAsidePushes(tx: Transaction, run: SyncRun): Promise<void> {
  const journal: Entry[] = await readJournal(await getPayload(tx, run.payloadId)).catch((error) =>
    error instanceof InputError ? [] : Promise.reject(error),
  );
  const pushes = journal.filter(isResource);
  const ids = [...new Set(pushes.map(({ id }) => id))];
  if (ids.length < 2 || (await countFailedLately(tx, run.sourceId)) > MOST_FAILED_RUNS_IN_AN_HOUR)
    return noteSetAside(tx, run.id);

  const firstHalf = new Set(ids.slice(0, ids.length / 2));
  for (const isFirst of [true, false]) {
    const lines = pushes.filter(({ id }) => firstHalf.has(id) === isFirst).map(lineOf);
    const payload = await storePayload(tx, run.tenantId, journalOf("SCIM pushes", lines), run.capturedAt);
    const half = await createRun(tx, { ...run, payloadId: payload.id });
    await tx.query("update runs set started_at = (select started_at from runs where id = $2) where id = $1", [
      half,
      run.id,
    ]);
  }
}

export async function noteSetAside(tx: Transaction, runId: number): Promise<void> {
  await tx.query("update runs set is_alert_due = true where id = $1", [runId]);
}

async function countFailedLately(tx: Transaction, sourceId: number): Promise<number> {
  const sql = `select count(*) from runs
               where source_id = $1 and status = 'failed' and finished_at > now() - interval '1 hour'`;
  return (await selectOne<{ count: number }>(tx, sql, [sourceId])).count;
}
