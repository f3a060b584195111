import { type Queryable, selectPrepared } from "../../platform/db/database.js";

/** Below these, a step computes for no more than some tenths of a second. */
const LARGE_PAYLOAD_BYTES = 500_000;
const LARGE_TENANT_PEOPLE = 5000;

/** Whether a step may have much to read: the tenant's people, or a payload that has yet to be published. */
export async function isLargeTenant(db: Queryable, tenantId: number): Promise<boolean> {
  const large = await selectPrepared(
    db,
    `select
     from tenants
     where id = $1 and (
       (tally ->> 'published')::integer + (tally ->> 'held')::integer + (tally ->> 'waiting')::integer
         > ${LARGE_TENANT_PEOPLE}
       or exists (
         select
         from runs
         where tenant_id = $1 and status in ('received', 'held')
           and (select size from payloads where id = payload_id) > ${LARGE_PAYLOAD_BYTES}
       )
     )`,
    [tenantId],
  );
  return large.length > 0;
}
