import { TENANTS_WITH_NEWS } from "../alerts/raise.js";
import { LAST_MESSAGE } from "./endpoints.js";

/** Each endpoint that has something to take, and no workflow to see to it. */
export const UNATTENDED_ENDPOINTS = `
  select endpoints.id, round, position, tenant_id, takes
  from endpoints
  join tenants on tenants.id = tenant_id
  where position < ${LAST_MESSAGE}
    and disabled_at is null and coalesce(greatest(busy_until, retry_at) <= now(), true)`;

/** Those that have something to tell, and an endpoint to tell it to. */
export const TENANTS_TO_ALERT = `
  select distinct tenant_id
  from (${TENANTS_WITH_NEWS}) news
  where tenant_id = any (array(select tenant_id from endpoints where takes = 'alerts'))`;
