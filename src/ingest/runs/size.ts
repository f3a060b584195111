import type { Queryable } from "../../platform/db/database.js";
import { selectOne } from "../../platform/db/database.js";

export interface Size {
  tenantId: number;
  /** As of the tenant's last publication. */
  people: number;
  /** Of the run's payload. */
  bytes: number;
}

/** How much a step of a run, or of a tenant, may have to read. */
export function readSize(db: Queryable, of: { runId: number } | { tenantId: number }): Promise<Size> {
  return selectOne<Size>(
    db,
    `select tenants.id as "tenantId", coalesce(payloads.size, 0) as bytes,
            coalesce((tally ->> 'published')::integer + (tally ->> 'held')::integer + (tally ->> 'waiting')::integer, 0)
              as people
     from tenants
     left join runs on runs.id = $1
     left join payloads on payloads.id = runs.payload_id
     where tenants.id = coalesce($2, (select tenant_id from runs where id = $1))`,
    "runId" in of ? [of.runId, null] : [null, of.tenantId],
  );
}
