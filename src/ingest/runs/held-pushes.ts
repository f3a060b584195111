// A provider changes people one request at a time. The users whose change passes a limit are held back
// from their run, and the rest goes on. One `withheld` run stands for all that are held, which leaves an
// operator one finding to decide.

import { type Entry, isResource, journalOf, lineOf, readJournal } from "../../../connectors/scim/journal.js";
import { stageClaims } from "../../directory/claims/store.js";
import { type Queryable, selectAll, selectColumn, type Transaction } from "../../platform/db/database.js";
import { openScimKeyring } from "../../platform/keys/clear-scim.js";
import { decryptLine, encryptLine } from "../../platform/keys/scim.js";
import { getPayload, removePayloads, storePayload } from "./payloads.js";
import { createRun, type NewRun, type RunStatus, type SyncRun } from "./runs.js";

/** Whether the run's pushes are those in `held_pushes`. Once it is decided, they are in its payload. */
export function standsForHeldPushes({ delivery, replayOf, status }: SyncRun): boolean {
  return delivery === "withheld" && replayOf === null && (status === "received" || status === "held");
}

/** The journal of a SCIM run. In a run of pushes, a user who was held back leaves a gap, so lines keep their numbers. */
export async function readJournalOf(tx: Transaction, run: SyncRun): Promise<(Entry | undefined)[]> {
  if (standsForHeldPushes(run)) return (await loadHeldLines(tx, run)).map((line) => JSON.parse(line));
  const journal = await readJournal(await getPayload(tx, run.payloadId));
  if (run.delivery !== "push") return journal;
  const sql = "select unnest(withheld_ids) from runs where id = any ($1)";
  const withheld = new Set(await selectColumn<string>(tx, sql, [[run.id, run.replayOf]]));
  return journal.map((entry) => (isResource(entry) && withheld.has(entry.id) ? undefined : entry));
}

async function loadHeldLines(db: Queryable, { sourceId }: SyncRun): Promise<string[]> {
  const keys = await openScimKeyring(db);
  const sql = "select encrypted from held_pushes where source_id = $1 order by provider_id";
  return (await selectColumn<Buffer>(db, sql, [sourceId])).map((line) => decryptLine(keys, sourceId, line));
}

export type Withheld = "nothing" | "some" | "all";

/**
 * Holds these users back from a run of pushes, by the provider's ids. If it has none of them, they are
 * changed by way of others, and all its users are held back. Tells how much of the run that takes.
 */
export async function withholdPushes(
  tx: Transaction,
  run: SyncRun,
  ids: ReadonlySet<string>,
): Promise<Withheld> {
  const journal = await readJournalOf(tx, run);
  const users = journal.flatMap((entry) =>
    entry && isResource(entry) && entry.type === "User" ? entry : [],
  );
  const named = users.filter(({ id }) => ids.has(id));
  const lines = new Map((named.length > 0 ? named : users).map((entry) => [entry.id, lineOf(entry)]));
  if (lines.size === 0) return "nothing";
  const keys = await openScimKeyring(tx);
  await tx.query(
    `insert into held_pushes (source_id, provider_id, encrypted)
     select $1, * from unnest($2::text[], $3::bytea[])
     on conflict (source_id, provider_id) do update set encrypted = excluded.encrypted`,
    [
      run.sourceId,
      [...lines.keys()],
      [...lines.values()].map((line) => encryptLine(keys, run.sourceId, line)),
    ],
  );
  const sql = "update runs set withheld_ids = withheld_ids || $2::text[] where id = $1";
  await tx.query(sql, [run.id, [...lines.keys()]]);
  await reviewHeldPushes(tx, run);
  return journal.some((entry) => entry && !(isResource(entry) && lines.has(entry.id))) ? "some" : "all";
}

/** A later push of a user speaks for them. Tells whether any of these was held. */
export async function withdrawHeldPushes(tx: Transaction, sourceId: number, ids: string[]): Promise<boolean> {
  const sql = "delete from held_pushes where source_id = $1 and provider_id = any ($2)";
  return (await tx.query(sql, [sourceId, ids])).rowCount !== 0;
}

/** Has what is now held verified again, by a run that comes after those that are waiting. */
export async function reviewHeldPushes(
  tx: Transaction,
  { tenantId, sourceId, actor }: Pick<NewRun, "tenantId" | "sourceId" | "actor">,
): Promise<void> {
  const waiting = await selectAll(
    tx,
    "select from runs where source_id = $1 and status = 'received' and delivery = 'withheld' and replay_of is null",
    [sourceId],
  );
  if (waiting.length > 0) return;
  const { id: payloadId, capturedAt } = await storePayload(tx, tenantId, journalOf("Held SCIM pushes", []));
  const run = { tenantId, sourceId, actor, request: {}, payloadId, capturedAt, dryRun: false };
  await createRun(tx, { ...run, kind: "incremental", delivery: "withheld" });
}

/** Moves the held pushes into the payload of the run by which they are published or rejected. */
export async function releaseHeldPushes(tx: Transaction, run: SyncRun): Promise<void> {
  if (!standsForHeldPushes(run)) return;
  const journal = journalOf("Held SCIM pushes", await loadHeldLines(tx, run));
  const payload = await storePayload(tx, run.tenantId, journal, run.capturedAt);
  await tx.query("update runs set payload_id = $2 where payload_id = $1 and source_id = $3", [
    run.payloadId,
    payload.id,
    run.sourceId,
  ]);
  // An erasure reaches only the payloads that a run has.
  await removePayloads(tx, [run.payloadId], "retention");
  await tx.query("delete from held_pushes where source_id = $1", [run.sourceId]);
}

/** Gives the earlier runs of held pushes, for which this one now stands. */
export async function supersedeHeldPushes(
  tx: Transaction,
  run: SyncRun,
  status: RunStatus,
): Promise<number[]> {
  if (!standsForHeldPushes(run)) return [];
  if (status !== "held") await releaseHeldPushes(tx, run);
  const earlier = await selectColumn<number>(
    tx,
    `update runs
     set status = 'superseded'
     where source_id = $1 and delivery = 'withheld' and replay_of is null and status = 'held' and id < $2
     returning id`,
    [run.sourceId, run.id],
  );
  // This run has their claims too, and a long drain would otherwise store them over and over.
  for (const id of earlier) await stageClaims(tx, id, []);
  return earlier;
}
