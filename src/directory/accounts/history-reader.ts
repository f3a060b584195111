import type { History } from "../../engine/history/history.js";
import type { Queryable } from "../../platform/db/database.js";
import { FOREVER, type Instant } from "../../platform/time/instant.js";
import type { Persons } from "../persons/persons.js";
import { MANAGES, PEOPLE } from "../persons/tables.js";
import { loadSpans } from "../persons/versions.js";
import type { StoredAccount } from "./accounts.js";
import { MEMBERSHIPS } from "./memberships.js";

interface Readable {
  accounts: readonly StoredAccount[];
  persons: Persons;
  /** Everyone, if undefined. */
  affected?: { ids: string[] };
}

/** What is believed of these people: the spans that last until `from` or later, and start by `to`. */
export async function loadHistory(
  db: Queryable,
  tenantId: number,
  { accounts, persons, affected }: Readable,
  from: Instant,
  to = FOREVER,
): Promise<History> {
  const names = new Map(accounts.map(({ id, name }) => [id, name]));
  const inTenant = { scopeIds: [tenantId], personIds: affected?.ids, from, to };
  const people = await loadSpans(db, PEOPLE, inTenant, persons);
  const managers = await loadSpans(db, MANAGES, inTenant, persons);
  const members = await loadSpans(db, MEMBERSHIPS, { ...inTenant, scopeIds: [...names.keys()] }, persons);
  return {
    people: people.get(tenantId) ?? new Map(),
    managers: managers.get(tenantId) ?? new Map(),
    members: new Map([...members].map(([id, spans]) => [names.get(id) as string, spans])),
  };
}
