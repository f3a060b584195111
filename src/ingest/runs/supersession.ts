// Which of two runs of a source outranks the other.

import type { Queryable, Transaction } from "../../platform/db/database.js";
import { selectAll } from "../../platform/db/database.js";
import type { SyncRun } from "./runs.js";
import { getRun, validTimeOf } from "./runs.js";

/** The moment at which a run was published, or now. An undo judges a run again as of that moment. */
function publicationOf(runId: string): string {
  return `coalesce((select finished_at from runs where id = ${runId} and status = 'published'), tenant_time(runs.tenant_id))`;
}

/** The syncs that were captured later than a published run, speak of its time or a later one, and yet came before it. */
export async function listNewerRuns(db: Queryable, run: SyncRun): Promise<SyncRun[]> {
  const newer = await selectAll<{ id: number }>(
    db,
    `select id
     from runs
     where source_id = $1 and kind in ('full', 'incremental') and status = 'published' and captured_at > $2
       and coalesce(effective_at, captured_at) between $3 and greatest($3, ${publicationOf("$4")})
       and finished_at <= ${publicationOf("$4")}`,
    [run.sourceId, run.capturedAt, new Date(validTimeOf(run)), run.id],
  );
  const runs: SyncRun[] = [];
  for (const { id } of newer) runs.push((await getRun(db, id)) as SyncRun);
  return runs;
}

/** Whether a complete file that was captured later speaks of the same time, or of a later one that has come. */
export async function hasNewerCompleteRun(db: Queryable, run: SyncRun): Promise<boolean> {
  const newer = await selectAll(
    db,
    `select from runs
     where source_id = $1 and kind = 'full' and status = 'published' and captured_at > $2
       and coalesce(effective_at, captured_at) between $3 and greatest($3, tenant_time(runs.tenant_id))
     limit 1`,
    [run.sourceId, run.capturedAt, new Date(validTimeOf(run))],
  );
  return newer.length > 0;
}

export async function hasNewerPull(db: Queryable, run: SyncRun): Promise<boolean> {
  const newer = await selectAll(
    db,
    `select from runs
     where source_id = $1 and delivery = 'pull' and status = 'published' and replay_of is null
       and captured_at > $2
     limit 1`,
    [run.sourceId, run.capturedAt],
  );
  return newer.length > 0;
}

/** The source's complete run that was published last. */
export async function findLastCompleteRun(db: Queryable, sourceId: number): Promise<SyncRun | undefined> {
  const [last] = await selectAll<{ id: number }>(
    db,
    `select id
     from runs
     where source_id = $1 and kind = 'full' and status = 'published'
     order by finished_at desc
     limit 1`,
    [sourceId],
  );
  return last && ((await getRun(db, last.id)) as SyncRun);
}

/** For a back-dated run, the first complete one that took effect between its date and its capture. */
export async function findNextCompleteRun(db: Queryable, run: SyncRun): Promise<SyncRun | undefined> {
  const [next] = await selectAll<{ id: number }>(
    db,
    `select id
     from runs
     where source_id = $1 and kind = 'full' and status = 'published'
       and coalesce(effective_at, captured_at) > $2 and coalesce(effective_at, captured_at) <= $3
       and finished_at <= ${publicationOf("$4")}
     order by coalesce(effective_at, captured_at), id
     limit 1`,
    [run.sourceId, new Date(validTimeOf(run)), run.capturedAt, run.id],
  );
  return next && ((await getRun(db, next.id)) as SyncRun);
}

/**
 * A complete file says all that an older, held run did of its time. Gives the runs that it supersedes.
 * It may yet be rejected unless it is published, so until then the held incremental runs stay.
 */
export async function supersedeHeldRuns(
  tx: Transaction,
  by: SyncRun,
  isPublished: boolean,
): Promise<number[]> {
  const superseded = await selectAll<{ id: number }>(
    tx,
    `update runs
     set status = case status when 'held' then 'superseded' else status end
     where source_id = $1 and status in ('held', 'rejected') and captured_at <= $2 and id <> $3
       and $4 between coalesce(effective_at, captured_at) and greatest(effective_at, tenant_time(runs.tenant_id))
       and ($5 or kind = 'full')
     returning id`,
    [by.sourceId, by.capturedAt, by.id, new Date(validTimeOf(by)), isPublished],
  );
  return superseded.map((run) => run.id);
}

/** A source that keeps no cursor gives everyone at each tick, so a held tick would be held again and again. */
export async function supersedeHeldPolls(tx: Transaction, by: SyncRun): Promise<number[]> {
  const superseded = await selectAll<{ id: number }>(
    tx,
    `update runs
     set status = 'superseded'
     where source_id = $1 and status = 'held' and id < $2
       and kind = 'incremental' and trigger = 'schedule' and cursor is null
     returning id`,
    [by.sourceId, by.id],
  );
  return superseded.map((run) => run.id);
}
