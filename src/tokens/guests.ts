import type { Identity } from "../../connectors/login/protocol.js";
import type { ConsoleUsers } from "../../connectors/oidc/kind.js";
import { type Queryable, selectAll } from "../db/database.js";
import { IS_PRESENT } from "../db/instants.js";
import { HAS_ACCESS } from "../people/cards.js";
import type { Tenant } from "../tenants/tenants.js";
import { TENANT_ROLES } from "./roles.js";
import type { Caller } from "./tokens.js";

/** Someone for whom an OIDC provider has vouched. */
export interface Guest {
  sourceId: number;
  providerId: string;
  email: string;
  /** Null for someone whom no feed lists. */
  personId: string | null;
}

const OPENS_CONSOLE = "config ->> 'kind' = 'oidc' and config ? 'console' and removed_at is null";

/** The names of a tenant's sources through which people can sign in to the console. */
export async function listSignInSources(db: Queryable, tenant: string): Promise<string[]> {
  const sources = await selectAll<{ name: string }>(
    db,
    `select name
     from sources
     where tenant_id = (select id from tenants where name = $1) and ${OPENS_CONSOLE}
     order by id`,
    [tenant],
  );
  return sources.map(({ name }) => name);
}

/** Of several people with the email, one who has access is meant. */
export async function guestOf(db: Queryable, sourceId: number, { id, email }: Identity): Promise<Guest> {
  const [person] = await selectAll<{ id: string }>(
    db,
    `select person_id as id
     from person_versions
     where tenant_id = (select tenant_id from sources where id = $1) and lower(email) = lower($2)
       and ${IS_PRESENT}
     order by ${HAS_ACCESS} desc
     limit 1`,
    [sourceId, email],
  );
  return { sourceId, providerId: id, email, personId: person?.id ?? null };
}

/** Undefined if the source does not name them, or no longer does, and from the moment that they leave. */
export async function findGuestCaller(db: Queryable, guest: Guest): Promise<Caller | undefined> {
  const [source] = await selectAll<{
    name: string;
    users: ConsoleUsers;
    tenant: Tenant;
    personId: string | null;
  }>(
    db,
    `select sources.name, config -> 'console' as users, person_of($2) as "personId",
            json_build_object('id', t.id, 'name', t.name, 'timeZone', t.time_zone) as tenant
     from sources
     join tenants t on t.id = sources.tenant_id
     where sources.id = $1 and ${OPENS_CONSOLE} and not exists (
       select
       from person_versions
       where tenant_id = t.id and person_id = person_of($2) and ${IS_PRESENT} and not ${HAS_ACCESS}
     )`,
    [guest.sourceId, guest.personId],
  );
  if (!source) return undefined;
  const isMeant = (user: string): boolean =>
    user === guest.providerId || user.toLowerCase() === guest.email.toLowerCase();
  const { users, tenant, personId } = source;
  const named = TENANT_ROLES.findLast((one) => users[one]?.some(isMeant));
  const role = named ?? (users.members && personId ? "member" : undefined);
  const name = `${guest.email} (${source.name})`;
  return role && { tokenId: null, name, role, tenant, sourceId: null, personId };
}
