import type { Identity } from "../../../connectors/login/protocol.js";
import type { ConsoleUsers } from "../../../connectors/oidc/kind.js";
import { HAS_ACCESS } from "../../directory/people/cards.js";
import type { Tenant } from "../../directory/tenants/tenants.js";
import { type Database, inTransaction, type Queryable, selectAll } from "../../platform/db/database.js";
import { IS_PRESENT } from "../../platform/db/instants.js";
import { TENANT_ROLES } from "./roles.js";
import { SignIns } from "./sign-ins.js";
import type { Caller } from "./tokens.js";

/** Someone for whom an OIDC provider has vouched. */
export interface Guest {
  sourceId: number;
  providerId: string;
  email: string;
  /** Null for someone whom no feed lists. */
  personId: string | null;
  /** Nobody else has had the email, so it gives the role that is listed for it. */
  ownsEmail: boolean;
  /** When the session was opened. Null while it is being opened. */
  openedAt: Date | null;
}

/** `unclear_identity`: their email is shared, or is known under another name or subject. */
export type Refusal = "no_role" | "unclear_identity";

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

/** Finds who they are, and binds their subject to that person if they are let in. */
export function admitGuest(
  database: Database,
  sourceId: number,
  identity: Identity,
): Promise<Guest | Refusal> {
  return inTransaction(database, async (tx) => {
    const { id: providerId, email } = identity;
    const stranger = { sourceId, providerId, email, personId: null, ownsEmail: false, openedAt: null };
    const signIns = await SignIns.open(tx, sourceId, identity);
    const signIn = await signIns.identify((await findGuestCaller(tx, stranger)) !== undefined);
    const { personId, ownsEmail } = signIn;
    if (personId === undefined) return "unclear_identity";

    const guest = { ...stranger, personId, ownsEmail };
    if (!(await findGuestCaller(tx, guest)))
      return (await findGuestCaller(tx, { ...guest, ownsEmail: true })) ? "unclear_identity" : "no_role";
    await signIns.remember(signIn);
    return guest;
  });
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
     cross join tenant_time(t.id, now()) as present
     where sources.id = $1 and ${OPENS_CONSOLE} and case
       when $2::uuid is not null then
         not has_left_since(t.id, $2, coalesce($3::timestamptz, present), present, present) and exists (
           select
           from person_versions
           where tenant_id = t.id and person_id = person_of($2) and ${IS_PRESENT} and ${HAS_ACCESS}
         )
       -- A feed may come to list them while they are signed in.
       when t.published_at > $3 then not exists (
         select
         from person_versions
         where tenant_id = t.id and ${IS_PRESENT} and not ${HAS_ACCESS} and person_id = any (array(
           select person_id
           from person_versions
           where tenant_id = t.id and recorded_from > $3 and lower(email) = lower($4)
         ))
       )
       else true
     end`,
    [guest.sourceId, guest.personId, guest.openedAt, guest.email],
  );
  if (!source) return undefined;
  const isMeant = (user: string): boolean =>
    user === guest.providerId || (guest.ownsEmail && user.toLowerCase() === guest.email.toLowerCase());
  const { users, tenant, personId } = source;
  const named = TENANT_ROLES.findLast((one) => users[one]?.some(isMeant));
  const role = named ?? (users.members && personId ? "member" : undefined);
  const name = `${guest.email} (${source.name})`;
  return role && { tokenId: null, name, role, tenant, sourceId: null, personId };
}
