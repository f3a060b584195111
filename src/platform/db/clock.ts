import type { Instant } from "../time/instant.js";
import { type Queryable, selectOne } from "./database.js";

/** The only clock by which anything falls due. */
export async function readClock(db: Queryable): Promise<Instant> {
  return (await selectOne<{ now: Instant }>(db, "select instant_of(present_time()) as now")).now;
}

/** The present of a tenant's reads. It is after the tenant's last write, even if the clock was put back since. */
export async function readTenantTime(db: Queryable, tenantId: number): Promise<Instant> {
  return (await selectOne<{ now: Instant }>(db, "select instant_of(tenant_time($1)) as now", [tenantId])).now;
}
