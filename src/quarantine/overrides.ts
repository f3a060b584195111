import { type Queryable, selectAll, selectOne, type Transaction } from "../db/database.js";
import { timestampOf } from "../db/instants.js";
import { NotFoundError } from "../errors.js";
import type { DatedOverride } from "../history/ledger.js";
import type { Reckoning } from "../history/reckon.js";
import { formatId } from "../reports/ids.js";
import { afterFeeds, FOREVER, type Instant, through } from "../time/instant.js";
import type { PersonKey } from "../verify/directory.js";
import type { Override } from "../verify/overrides.js";

export type NewOverride = Omit<Override, "id">;

export interface StoredOverride extends DatedOverride {
  actor: string;
  reason: string;
  createdAt: Date;
}

/** Of all time, as they were known at a moment of recorded time. */
export async function loadOverrides(
  db: Queryable,
  tenantId: number,
  knownAt?: Instant,
): Promise<StoredOverride[]> {
  const rows = await selectAll<StoredOverride>(
    db,
    `select overrides.id, worker, overrides.kind, field, value, against, run_id as run,
            instant_of(valid_from) as "from",
            instant_of(case when ending.recorded_at > $2 then null else valid_to end) as "to",
            instant_of(case when ending.recorded_at > $2 then null else ended_at end) as "endedAt",
            run.actor, run.request ->> 'reason' as reason, run.captured_at as "createdAt"
     from overrides
     join runs as run on run.id = overrides.run_id
     left join runs as ending on ending.id = overrides.ended_by
     where overrides.tenant_id = $1 and ($2::timestamptz is null or run.recorded_at <= $2)
     order by overrides.id`,
    [tenantId, knownAt === undefined ? null : timestampOf(knownAt)],
  );
  return rows.map((row) => ({
    ...row,
    field: row.field ?? undefined,
    from: afterFeeds(row.from),
    to: row.to < FOREVER ? afterFeeds(row.to) : FOREVER,
  }));
}

/** Those in force, or yet to be. */
export async function listOverrides(db: Queryable, tenantId: number): Promise<StoredOverride[]> {
  const { now } = await selectOne<{ now: Instant }>(db, "select instant_of(clock_timestamp()) as now");
  const all = await loadOverrides(db, tenantId);
  return all.filter(({ from, to, endedAt }) => endedAt === FOREVER && to > Math.max(from, through(now)));
}

export async function requireOverride(db: Queryable, tenantId: number, id: number): Promise<StoredOverride> {
  const override = (await listOverrides(db, tenantId)).find((candidate) => candidate.id === id);
  if (override) return override;
  throw new NotFoundError(
    `No override ${formatId("override", id)} is in force. \`orgline override list\` lists them.`,
  );
}

export async function addOverrides(
  tx: Transaction,
  run: { id: number; tenantId: number },
  overrides: (NewOverride & { to: Instant })[],
  from: Instant,
): Promise<void> {
  const rows = overrides.map(({ to, ...override }) => ({
    ...override,
    valid_to: to < FOREVER ? timestampOf(to) : null,
  }));
  await tx.query(
    `insert into overrides (tenant_id, run_id, valid_from, worker, kind, field, value, against, valid_to)
     select $1, $2, $3, added.*
     from json_to_recordset($4) as added (
       worker text, kind text, field text, value text, against text, valid_to timestamptz
     )`,
    [run.tenantId, run.id, timestampOf(from), JSON.stringify(rows)],
  );
}

/** Ends overrides by an operator's hand. */
export async function endOverrides(
  tx: Transaction,
  runId: number,
  ids: number[],
  { at, how }: { at: Instant; how: "replaced" | "withdrawn" },
): Promise<void> {
  await tx.query(
    `update overrides
     set valid_to = $3,
         ended_by = case when ended_at <= $3 then ended_by else $2 end,
         ended_how = case when ended_at <= $3 then ended_how else $4 end
     where id = any ($1)`,
    [ids, runId, timestampOf(at), how],
  );
}

/** Notes when the verifier now finds each override spent. A back-dated change can also undo an ending. */
export async function noteEndings(
  tx: Transaction,
  runId: number,
  endings: Reckoning["endings"],
): Promise<void> {
  if (endings.size === 0) return;
  const rows = [...endings].map(([id, ending]) => ({
    id,
    at: ending && timestampOf(ending.at),
    how: ending?.how,
  }));
  await tx.query(
    `update overrides
     set ended_at = ending.at, ended_how = ending.how, ended_by = case when ending.at is not null then $1::integer end
     from json_to_recordset($2) as ending (id integer, at timestamptz, how text)
     where overrides.id = ending.id and ended_at is distinct from ending.at`,
    [runId, JSON.stringify(rows)],
  );
}

export async function renameInOverrides(
  tx: Transaction,
  tenantId: number,
  renames: ReadonlyMap<PersonKey, PersonKey>,
): Promise<void> {
  await tx.query(
    `update overrides
     set worker = coalesce($2::jsonb ->> worker, worker),
         value = coalesce(case kind when 'manager' then $2::jsonb ->> value end, value)
     where tenant_id = $1 and $2::jsonb ?| array[worker, value]`,
    [tenantId, Object.fromEntries(renames)],
  );
}
