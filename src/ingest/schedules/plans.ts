import { isDeepStrictEqual } from "node:util";
import type { LockedTenant } from "../../directory/tenants/lock.js";
import { listSources, type Source } from "../../directory/tenants/sources.js";
import { nextTickOf, type SyncSchedule, timingsOf } from "../../platform/config/schedule.js";
import { selectAll, type Transaction } from "../../platform/db/database.js";

export interface SchedulePlan extends SyncSchedule {
  timeZone: string;
  paused: boolean;
}

type Clock = Pick<LockedTenant, "id" | "timeZone" | "recordedAt">;

/** Commits with the source's config. The tenant's workflow then sleeps until the times that it stores. */
export async function planSchedule(tx: Transaction, tenant: Clock, source: Source): Promise<void> {
  const plan = planOf(source, tenant.timeZone);
  const [old] = await selectAll<{ plan: SchedulePlan | null }>(
    tx,
    "select plan from schedules where source_id = $1",
    [source.id],
  );
  if (isDeepStrictEqual(old?.plan ?? null, plan)) return;

  const next = (kind: keyof SyncSchedule): Date | null =>
    plan?.[kind] && !plan.paused ? nextTickOf(plan[kind], tenant.recordedAt, plan.timeZone) : null;
  await tx.query(
    `insert into schedules (source_id, plan, full_due_at, incremental_due_at, planned_at)
     values ($1, $2, $3, $4, $5)
     on conflict (source_id) do update
     set plan = $2, incremental_due_at = $4, planned_at = $5,
         -- A full sync that is owed already stays owed.
         full_due_at = case when $3::timestamptz is not null and schedules.full_due_at <= $5 then $5 else $3 end`,
    [source.id, plan, next("full"), next("incremental"), tenant.recordedAt],
  );
}

/** For a new time zone. */
export async function planSchedules(tx: Transaction, tenant: Clock): Promise<void> {
  for (const source of await listSources(tx, tenant.id)) await planSchedule(tx, tenant, source);
}

function planOf({ config }: Source, timeZone: string): SchedulePlan | null {
  if (!config || timingsOf(config.schedule).length === 0) return null;
  return { ...config.schedule, timeZone, paused: config.mode === "paused" };
}
