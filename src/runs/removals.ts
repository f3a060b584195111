import { type Entry, isResource, lineOf, readJournal } from "../../connectors/scim/journal.js";
import { stageClaims } from "../claims/store.js";
import { type Queryable, selectAll, type Transaction } from "../db/database.js";
import { getPayload } from "./payloads.js";
import type { RunStatus, SyncRun } from "./runs.js";

// A provider removes people one request at a time. So each run of removals takes in those that are
// held, which leaves an operator one run to decide.

export function takesInHeldRemovals({ delivery, replayOf }: SyncRun): boolean {
  return delivery === "removal" && replayOf === null;
}

export async function loadHeldRemovals(db: Queryable, run: SyncRun): Promise<Entry[]> {
  if (!takesInHeldRemovals(run)) return [];
  const held = await selectAll<{ line: string }>(
    db,
    "select line from held_removals where source_id = $1 order by provider_id",
    [run.sourceId],
  );
  return held.map(({ line }) => JSON.parse(line));
}

/** A later push of a user speaks for them. Tells whether any of these was held. */
export async function withdrawHeldRemovals(
  tx: Transaction,
  sourceId: number,
  ids: string[],
): Promise<boolean> {
  const sql = "delete from held_removals where source_id = $1 and provider_id = any ($2)";
  return (await tx.query(sql, [sourceId, ids])).rowCount !== 0;
}

export async function dropHeldRemovals(tx: Transaction, run: SyncRun): Promise<void> {
  if (!takesInHeldRemovals(run)) return;
  await tx.query("delete from held_removals where source_id = $1", [run.sourceId]);
}

/** Keeps the removals of a run that is held. Gives the earlier runs that it has taken in. */
export async function settleRemovals(tx: Transaction, run: SyncRun, status: RunStatus): Promise<number[]> {
  if (!takesInHeldRemovals(run)) return [];
  await (status === "held" ? holdRemovals(tx, run) : dropHeldRemovals(tx, run));
  const earlier = await selectAll<{ id: number }>(
    tx,
    `update runs
     set status = 'superseded'
     where source_id = $1 and delivery = 'removal' and replay_of is null and status = 'held' and id < $2
     returning id`,
    [run.sourceId, run.id],
  );
  // This run has their claims too, and a long drain would otherwise store them over and over.
  for (const { id } of earlier) await stageClaims(tx, id, []);
  return earlier.map(({ id }) => id);
}

async function holdRemovals(tx: Transaction, run: SyncRun): Promise<void> {
  const journal = await readJournal(await getPayload(tx, run.payloadId));
  const lines = new Map(journal.filter(isResource).map((entry) => [entry.id, lineOf(entry)]));
  await tx.query(
    `insert into held_removals (source_id, provider_id, line)
     select $1, * from unnest($2::text[], $3::text[])
     on conflict (source_id, provider_id) do update set line = excluded.line`,
    [run.sourceId, [...lines.keys()], [...lines.values()]],
  );
}
