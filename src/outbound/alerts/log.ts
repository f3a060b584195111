import { type Queryable, selectAll, type Transaction } from "../../platform/db/database.js";
import type { Alert, NewAlert } from "./alert.js";

/** An expression on `tenants`. */
export const LAST_ALERT = "(select coalesce(max(sequence), 0) from alerts where tenant_id = tenants.id)";

/** Held until the commit, so that alerts appear in the order of their numbers. */
export async function lockAlerts(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query("select pg_advisory_xact_lock(hashtext('orgline alerts'), $1)", [tenantId]);
}

export async function appendAlert(
  tx: Transaction,
  tenantId: number,
  { type, data }: NewAlert,
): Promise<void> {
  await lockAlerts(tx, tenantId);
  await tx.query(
    `insert into alerts (tenant_id, sequence, type, data)
     select id, ${LAST_ALERT} + 1, $2, $3
     from tenants
     where id = $1`,
    [tenantId, type, JSON.stringify(data)],
  );
}

export async function readAlerts(
  db: Queryable,
  tenantId: number,
  after: number,
  limit: number,
): Promise<Alert[]> {
  const rows = await selectAll<Omit<Alert, "timestamp"> & { timestamp: Date }>(
    db,
    `select 'alert_' || alerts.id as id, sequence, type, raised_at as timestamp, tenants.name as tenant, data
     from alerts
     join tenants on tenants.id = tenant_id
     where tenant_id = $1 and sequence > $2
     order by sequence
     limit $3`,
    [tenantId, after, limit],
  );
  return rows.map((row) => ({ ...row, timestamp: row.timestamp.toISOString() }));
}
