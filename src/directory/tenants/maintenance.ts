// When a tenant next needs what comes due with no run: see `publish/maintenance.ts`.

import type { Transaction } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";
import { FOREVER } from "../../platform/time/instant.js";

export async function bringMaintenanceForward(
  tx: Transaction,
  tenantId: number,
  due: Instant,
): Promise<void> {
  if (due === FOREVER) return;
  const sql = "update tenants set duties_due_at = least(duties_due_at, $2) where id = $1";
  await tx.query(sql, [tenantId, timestampOf(due)]);
}

export async function noteNextMaintenance(tx: Transaction, tenantId: number, due: Instant): Promise<void> {
  await tx.query("update tenants set duties_due_at = $2 where id = $1", [tenantId, timestampOf(due)]);
}
