// Each tenant has a workflow for what comes due with no run: see `publish/duties.ts`.

import type { Queryable, Transaction } from "../../platform/db/database.js";
import { selectColumn } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";
import { FOREVER } from "../../platform/time/instant.js";

/** Those whose workflow does not know when it is needed, or seems not to be there. */
export function listTenantsWithDuties(db: Queryable): Promise<number[]> {
  const sql =
    "select id from tenants where have_duties_moved or duties_due_at < now() - interval '1 minute' limit 100";
  return selectColumn<number>(db, sql);
}

export async function bringDutiesForward(tx: Transaction, tenantId: number, due: Instant): Promise<void> {
  if (due === FOREVER) return;
  const sql =
    "update tenants set duties_due_at = least(duties_due_at, $2), have_duties_moved = true where id = $1";
  await tx.query(sql, [tenantId, timestampOf(due)]);
}

export async function noteNextDuties(tx: Transaction, tenantId: number, due: Instant): Promise<void> {
  const sql = "update tenants set duties_due_at = $2, have_duties_moved = false where id = $1";
  await tx.query(sql, [tenantId, timestampOf(due)]);
}
