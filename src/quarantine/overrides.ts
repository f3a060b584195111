import { type Queryable, selectAll, type Transaction } from "../db/database.js";
import type { Override, OverrideEnd } from "../verify/overrides.js";

export type NewOverride = Omit<Override, "id">;

export interface StoredOverride extends Override {
  actor: string;
  reason: string;
  createdAt: Date;
}

export function listOverrides(db: Queryable, tenantId: number): Promise<StoredOverride[]> {
  return selectAll<StoredOverride>(
    db,
    `select overrides.id, worker, overrides.kind, value, against,
            actor, request ->> 'reason' as reason, captured_at as "createdAt"
     from overrides
     join runs on runs.id = overrides.run_id
     where overrides.tenant_id = $1 and ended_by is null
     order by overrides.id`,
    [tenantId],
  );
}

/** A person has one manual link, and an SA one manual root, so these replace any earlier ones. */
export async function addOverrides(
  tx: Transaction,
  run: { id: number; tenantId: number },
  overrides: NewOverride[],
): Promise<void> {
  await tx.query(
    `with added as (
       select * from json_to_recordset($3) as added (worker text, kind text, value text, against text)
     ),
     replaced as (
       update overrides
       set ended_by = $2, ended_how = 'replaced'
       where tenant_id = $1 and ended_by is null and kind <> 'row' and (
         worker in (select worker from added where kind <> 'row')
         or (kind, value) in (select kind, value from added where kind = 'root')
       )
     )
     insert into overrides (tenant_id, run_id, worker, kind, value, against)
     select $1, $2, worker, kind, value, against from added`,
    [run.tenantId, run.id, JSON.stringify(overrides)],
  );
}

export async function endOverrides(
  tx: Transaction,
  runId: number,
  endings: [Override, OverrideEnd | "withdrawn"][],
): Promise<void> {
  if (endings.length === 0) return;
  await tx.query(
    `update overrides
     set ended_by = $1, ended_how = ending.how
     from unnest($2::integer[], $3::text[]) as ending (id, how)
     where overrides.id = ending.id`,
    [runId, endings.map(([override]) => override.id), endings.map(([, how]) => how)],
  );
}
