// What each run changed, or would have: one row for each person and kind of change.

import { hash } from "node:crypto";
import type { SyncRun } from "../../ingest/runs/runs.js";
import { copyRows } from "../../platform/db/copy.js";
import { type Queryable, selectAll, selectTuples, type Transaction } from "../../platform/db/database.js";
import { groupBy } from "../../platform/lists.js";
import type { ChangeKind, Earlier, Measure, PersonChange } from "./rule.js";

/** A change with the person's UUID, which outlasts a new worker id. */
export interface StoredChange extends PersonChange {
  /** Undefined for a row with no id. */
  personId: string | undefined;
}

const DAY_AGO = "now() - interval '24 hours'";
const REJECTED_SINCE = "now() - interval '30 days'";

/** It tells a repeat from another value, and is too short to give the value away. */
function checksumOf({ person, to }: PersonChange): number {
  return hash("sha256", JSON.stringify([person, to]), "buffer").readUInt16BE();
}

function idsIn(changes: readonly StoredChange[]): string[] {
  return [...new Set(changes.flatMap(({ personId }) => personId ?? []))];
}

/** `publishedAt` is null for a run that is held. */
export async function saveChanges(
  tx: Transaction,
  run: SyncRun,
  changes: readonly StoredChange[],
  publishedAt: Date | null,
): Promise<void> {
  // An unreadable row is held by itself, and changes nobody.
  const stored = changes.filter(({ kind }) => kind !== "unreadable");
  if (stored.length === 0) return;
  await tx.query(`delete from run_changes where source_id = $1 and published_at <= ${DAY_AGO}`, [
    run.sourceId,
  ]);
  const shared = { source_id: run.sourceId, run_id: run.id, published_at: publishedAt };
  const columns = ["person_id", "kind", "checksum", "is_ahead"];
  await copyRows(tx, { table: "run_changes", shared, columns }, stored, (change) => [
    change.personId,
    change.kind,
    checksumOf(change),
    change.isAhead,
  ]);
}

/** For held or rejected runs that a later one has replaced. */
export async function forgetRuns(
  tx: Transaction,
  runIds: number[],
  { keepRejected = false } = {},
): Promise<void> {
  if (runIds.length === 0) return;
  await tx.query(
    `delete from run_changes
     where run_id = any (array(select id from runs where id = any ($1) and not ($2 and status = 'rejected')))`,
    [runIds, keepRejected],
  );
}

/** An operator has approved a run, and with it the day's changes that led up to it. */
export async function restartSum(tx: Transaction, run: SyncRun): Promise<void> {
  await forgetRuns(tx, [run.id]);
  await tx.query("delete from run_changes where source_id = $1 and published_at is not null", [run.sourceId]);
}

export interface Day {
  earlierOf(measure: Measure): Earlier;
  /** How many have lost their access, and so are missing from the count of the source's people. */
  gone: number;
}

/**
 * Sums the source's published syncs of the last 24 hours. For a run of pushes, those that are held count
 * too, so that the rest of a mass change joins them.
 */
export async function loadDay(
  db: Queryable,
  run: SyncRun,
  measures: readonly Measure[],
  changes: readonly StoredChange[],
): Promise<Day> {
  const pairs = measures.flatMap(({ name, kinds }) => kinds.map((kind) => ({ name, kind })));
  const sums = await selectAll<{ name: string; people: number; shared: [string, boolean][] | null }>(
    db,
    `with earlier as (
       select person_id, kind, is_ahead, true as is_published
       from run_changes
       where source_id = $1 and published_at > ${DAY_AGO} and kind = any ($5)
         and run_id <> all (array(select id from runs where source_id = $1 and status = 'undone'))
       union all
       select person_id, kind, true, false
       from run_changes
       where $2 and run_id = any (array(
         select id from runs where source_id = $1 and status = 'held' and delivery = 'withheld'
       ))
     ), counted as (
       select name, person_id, bool_or(is_published) as is_published
       from earlier
       join json_to_recordset($3) as measure (name text, kind text) using (kind)
       group by name, person_id
     )
     select name, count(*) as people,
            json_agg(json_build_array(person_id, is_published)) filter (where person_id = any ($4)) as shared
     from counted
     group by name
     union all
     select 'gone', count(distinct person_id), null from earlier where kind = 'removed' and not is_ahead`,
    [
      run.sourceId,
      run.delivery === "push",
      JSON.stringify(pairs),
      idsIn(changes),
      ["removed", ...pairs.map(({ kind }) => kind)],
    ],
  );
  const keys = new Map(changes.map(({ personId, person }) => [personId, person]));
  const sumOf = (name: string): (typeof sums)[number] | undefined => sums.find((sum) => sum.name === name);
  return {
    gone: sumOf("gone")?.people ?? 0,
    earlierOf({ name, people }) {
      const own = (sumOf(name)?.shared ?? []).filter(([id]) => people.has(keys.get(id) ?? ""));
      const counted = own.flatMap(([id, isPublished]) => (isPublished ? (keys.get(id) ?? []) : []));
      return { others: (sumOf(name)?.people ?? 0) - own.length, counted: new Set(counted) };
    },
  };
}

/** The changes that a held run's finding did not show. */
export async function findUnshown(
  db: Queryable,
  run: SyncRun,
  changes: readonly StoredChange[],
): Promise<StoredChange[]> {
  const sql = "select person_id, kind from run_changes where run_id = $1";
  const rows = await selectTuples<[string, ChangeKind]>(db, sql, [run.id]);
  const shown = new Set(rows.map((row) => row.join()));
  const counted = changes.filter(({ kind }) => kind !== "unreadable");
  // An absence is a removal, whichever of the two was shown.
  return counted.filter(
    ({ personId, kind }) => !shown.has(`${personId},${kind === "absent" ? "removed" : kind}`),
  );
}

/**
 * The changes that repeat a rejected run's. Pushes and incremental files can bring those back one at a
 * time, so there each counts. A complete file has ordinary changes too, so it takes most of them.
 */
export async function findRejected(
  db: Queryable,
  run: SyncRun,
  changes: readonly StoredChange[],
): Promise<StoredChange[]> {
  const rejected = await selectAll<{ id: number; kind: SyncRun["kind"] }>(
    db,
    `select id, kind from runs where source_id = $1 and status = 'rejected' and finished_at > ${REJECTED_SINCE}`,
    [run.sourceId],
  );
  if (rejected.length === 0) return [];

  const rows = await selectTuples<[runId: number, personId: string, ChangeKind, checksum: number]>(
    db,
    "select run_id, person_id, kind, checksum from run_changes where run_id = any ($1) and person_id = any ($2)",
    [rejected.map(({ id }) => id), idsIn(changes)],
  );
  const own = new Map(changes.map((one) => [[one.personId, one.kind, checksumOf(one)].join(), one]));
  const repeated = new Set<StoredChange>();
  for (const [runId, ofRun] of groupBy(rows, ([id]) => id)) {
    const repeats = ofRun.flatMap(([, ...change]) => own.get(change.join()) ?? []);
    const isPiecemeal =
      run.kind === "incremental" && rejected.some(({ id, kind }) => id === runId && kind === run.kind);
    if (isPiecemeal || (await isMostOf(db, runId, repeats))) for (const one of repeats) repeated.add(one);
  }
  return [...repeated];
}

async function isMostOf(db: Queryable, runId: number, repeats: StoredChange[]): Promise<boolean> {
  const sql = "select from run_changes where run_id = $1 offset $2 limit 1";
  return repeats.length > 0 && (await selectAll(db, sql, [runId, 2 * repeats.length - 1])).length === 0;
}
