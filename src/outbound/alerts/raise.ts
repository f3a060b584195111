import { getTenant, type Tenant } from "../../directory/tenants/tenants.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectPrepared,
  type Transaction,
} from "../../platform/db/database.js";
import { readSettings } from "../../platform/runtime/settings.js";
import { BLOCKED_SOURCES, takeBlockedAlerts } from "./blocked.js";
import { takeFindingAlerts, UNTOLD_FINDINGS } from "./findings.js";
import { linkOf } from "./link.js";
import { appendAlert } from "./log.js";
import { CHANGED_SOURCES, takeSourceAlerts } from "./sources.js";

// Alerts are derived from what is committed, so no write path can forget one, and none is raised twice.

/** Those of these tenants that have something to tell. */
export async function listTenantsWithNews(db: Queryable, tenantIds: number[]): Promise<number[]> {
  const tenants = await selectPrepared<{ id: number }>(
    db,
    `select tenant_id as id from (${UNTOLD_FINDINGS}) untold where tenant_id = any ($1)
     union
     select tenant_id from (${CHANGED_SOURCES}) changed where tenant_id = any ($1)
     union
     select tenant_id from (${BLOCKED_SOURCES}) blocked where tenant_id = any ($1)`,
    [tenantIds],
  );
  return tenants.map(({ id }) => id);
}

/** Call it under the tenant's lock. */
export async function raiseAlerts(tx: Transaction, tenant: Tenant): Promise<number> {
  const alerts = [
    ...(await takeSourceAlerts(tx, tenant)),
    ...(await takeFindingAlerts(tx, tenant)),
    ...(await takeBlockedAlerts(tx, tenant)),
  ];
  const { publicUrl } = readSettings();
  for (const alert of alerts) {
    const link = publicUrl && linkOf(publicUrl, tenant.name, alert);
    await appendAlert(tx, tenant.id, link ? { ...alert, data: { ...alert.data, link } } : alert);
  }
  return alerts.length;
}

/** Gives how many it raised. While a run is publishing it does nothing, rather than wait on a connection. */
export function raiseAlertsIfFree(database: Database, tenantId: number): Promise<number> {
  return inTransaction(database, async (tx) => {
    const locked = await selectAll(tx, "select from tenants where id = $1 for no key update skip locked", [
      tenantId,
    ]);
    return locked.length === 0 ? 0 : raiseAlerts(tx, await getTenant(tx, tenantId));
  });
}
