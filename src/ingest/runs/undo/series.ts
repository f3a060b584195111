// Which runs an undo must go through again. An undo is a run too, and undoing it brings back what it took.

import { type Queryable, selectAll } from "../../../platform/db/database.js";
import { InputError, NotFoundError } from "../../../platform/errors.js";
import { formatId } from "../../../platform/ids.js";
import { findRun, getRun, isSync, type Run } from "../runs.js";

export interface UndoTarget {
  /** The run that was named. */
  named: Run;
  /** The sync or the decision whose claims go or come back. It is the named run, unless that is an undo. */
  origin: Run;
  isRestored: boolean;
}

export async function requireRun(db: Queryable, tenantId: number, id: number): Promise<Run> {
  const run = await findRun(db, id);
  if (run?.tenantId === tenantId) return run;
  throw new NotFoundError(`This tenant has no run ${formatId("run", id)}. \`orgline runs\` lists them.`);
}

/** Refuses, with the remedy, whatever cannot be undone. */
export async function requireUndoable(db: Queryable, tenantId: number, id: number): Promise<UndoTarget> {
  const named = await requireRun(db, tenantId, id);
  const label = formatId("run", id);
  if (named.status === "undone") throw undoneAlready(named);
  if (named.status !== "published") {
    throw new InputError(`${label} was not published, so it has changed nothing. There is nothing to undo.`);
  }

  let [origin, isRestored] = [named, false];
  for (let next = undoneRunOf(origin); next !== undefined; next = undoneRunOf(origin))
    [origin, isRestored] = [await getRun(db, next), !isRestored];
  if (!isSync(origin) && !identityDecisionOf(origin)) {
    throw new InputError(
      `${label} is no sync, so it has no claims to withdraw. Nothing was changed.\n` +
        "Take back a decision with `orgline override withdraw`, and an operation with its opposite.",
    );
  }
  if (!isRestored && origin.status === "undone") throw undoneAlready(origin);
  return { named, origin, isRestored };
}

function undoneAlready({ id, undoneBy }: Run): InputError {
  const undo = formatId("run", undoneBy as number);
  return new InputError(`${formatId("run", id)} is undone already. To bring it back, undo ${undo}.`);
}

export function undoneRunOf({ request }: Run): number | undefined {
  return request && "undo" in request ? request.undo : undefined;
}

export function identityDecisionOf({ request }: Run): "same_person" | "new_person" | undefined {
  const kind = request && "decision" in request ? request.decision.kind : undefined;
  return kind === "same_person" || kind === "new_person" ? kind : undefined;
}

export async function markUndone(
  db: Queryable,
  { named, origin, isRestored }: UndoTarget,
  by: number,
): Promise<void> {
  await db.query("update runs set status = 'undone', undone_by = $2 where id = any ($1)", [
    [named.id, origin.id],
    by,
  ]);
  await db.query("update runs set undo_origin = $2 where id = $1", [by, origin.id]);
  if (isRestored)
    await db.query("update runs set status = 'published', undone_by = null where id = $1", [origin.id]);
}

export interface UndoSeries {
  /** The claims are taken as they were just before this run was published. */
  firstRunId: number;
  /** Only the workers of whom these runs stored claims can come out differently. */
  touchingRunIds: number[];
  /** The syncs and decisions that count from then on, in the order of their publication. */
  stepIds: number[];
}

/**
 * The claims from before a run may rest on an earlier run that has been undone or brought back since.
 * So the course starts before that one, and before any that were undone since then in turn.
 */
export async function findSeries(db: Queryable, origin: Run): Promise<UndoSeries> {
  const undos = await selectAll<{ id: number; originId: number }>(
    db,
    `select id, undo_origin as "originId"
     from runs
     where source_id = $1 and undo_origin is not null and status in ('published', 'undone')`,
    [origin.sourceId],
  );
  const touching = new Set([origin.id]);
  for (;;) {
    const since = await selectAll<{ id: number; isStep: boolean }>(
      db,
      `select id, status = 'published' and undo_origin is null as "isStep"
       from runs
       where source_id = $1 and status in ('published', 'undone')
         and finished_at >= (select min(finished_at) from runs where id = any ($2))
       order by finished_at`,
      [origin.sourceId, [...touching]],
    );
    const ids = new Set(since.map(({ id }) => id));
    const { size } = touching;
    for (const { id, originId } of undos) if (ids.has(id)) touching.add(id).add(originId);
    if (touching.size > size) continue;
    return {
      firstRunId: since[0]?.id as number,
      touchingRunIds: [...touching],
      stepIds: since.filter(({ isStep }) => isStep).map(({ id }) => id),
    };
  }
}
