import { type Database, type Queryable, selectAll, selectOne } from "../../platform/db/database.js";
import { IS_RESTING } from "../runs/refusals.js";
import type { SchedulePlan } from "./plans.js";

/** A tick that is later than this counts as missed. Orgline then makes up for it, and Temporal does not. */
export const LATEST_TICK_MS = 60_000;

export interface Keeping {
  plan: SchedulePlan | null;
  version: number;
  /** A sync is due, or one is unfinished, so it needs a tick now. */
  isOwed: boolean;
}

const DUE_AT = "least(full_due_at, incremental_due_at)";

/** The connections of the workers that stay, unlike those that a command starts for its own run. */
const lasting = new WeakSet<Database>();

export function hasLastingWorker(database: Database): boolean {
  return lasting.has(database);
}

/** One at a time, so that it holds no schedule while it waits for a run that has another. */
export async function markAllUnkept(database: Database): Promise<void> {
  const kept = await selectAll<{ id: number }>(
    database,
    "select source_id as id from schedules where plan is not null",
  );
  for (const { id } of kept) {
    await database.query("update schedules set version = version + 1 where source_id = $1", [id]);
  }
}

/**
 * The sources whose plan Temporal has not been told, or whose tick has not come. A worker that stays asks
 * this all the time. When it first does, Temporal may have lost any schedule, so all are listed.
 */
export async function listUnkeptSchedules(database: Database): Promise<number[]> {
  if (!lasting.has(database)) {
    await markAllUnkept(database);
    lasting.add(database);
  }
  const sources = await selectAll<{ id: number }>(
    database,
    `select id
     from schedules
     join sources on sources.id = source_id
     where version <> kept_version
        or (${DUE_AT} < now() - $1::interval and kept_at < now() - $1::interval and not ${IS_RESTING})`,
    [`${LATEST_TICK_MS} milliseconds`],
  );
  return sources.map(({ id }) => id);
}

export function readKeeping(db: Queryable, sourceId: number): Promise<Keeping> {
  return selectOne<Keeping>(
    db,
    `select plan, version,
            coalesce(${DUE_AT} <= now(), false)
              or exists (select from runs where source_id = $1 and status = 'received' and trigger = 'schedule')
              as "isOwed"
     from schedules
     where source_id = $1`,
    [sourceId],
  );
}

export async function noteKept(db: Queryable, sourceId: number, { version }: Keeping): Promise<void> {
  const sql = "update schedules set kept_version = $2, kept_at = now() where source_id = $1";
  await db.query(sql, [sourceId, version]);
}
