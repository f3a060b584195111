import { type Queryable, selectPrepared } from "../../platform/db/database.js";
import { listTenantsWithNews } from "../alerts/raise.js";
import { LAST_MESSAGE } from "./endpoints.js";

/** The id and the round of each endpoint that has something to take, and no workflow to see to it. */
export async function listUnattended(db: Queryable): Promise<number[][]> {
  const endpoints = await selectPrepared<{ id: number; round: number }>(
    db,
    `select endpoints.id, round
     from endpoints
     join tenants on tenants.id = tenant_id
     where position < ${LAST_MESSAGE}
       and disabled_at is null and coalesce(greatest(busy_until, retry_at) <= now(), true)`,
    [],
  );
  return endpoints.map(({ id, round }) => [id, round]);
}

/** Those that have something to tell, and an endpoint to tell it to. */
export async function listTenantsToAlert(db: Queryable): Promise<number[]> {
  const tenants = await selectPrepared<{ id: number }>(
    db,
    "select distinct tenant_id as id from endpoints where takes = 'alerts'",
    [],
  );
  const ids = tenants.map(({ id }) => id);
  return ids.length === 0 ? [] : listTenantsWithNews(db, ids);
}
