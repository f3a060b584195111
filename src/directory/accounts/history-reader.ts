import type { HistoryReader } from "../../engine/history/scope.js";
import type { PersonKey } from "../../engine/verify/directory.js";
import type { Queryable } from "../../platform/db/database.js";
import { FOREVER } from "../../platform/time/instant.js";
import type { Persons } from "../persons/persons.js";
import { MANAGES, PEOPLE } from "../persons/tables.js";
import { loadSpans } from "../persons/versions.js";
import type { StoredAccount } from "./accounts.js";
import { loadReports, MEMBERSHIPS } from "./memberships.js";

interface Readable {
  accounts: readonly StoredAccount[];
  persons: Persons;
  /** If given, "everyone" means only these. */
  partIds?: string[];
}

export function historyReader(
  db: Queryable,
  tenantId: number,
  { accounts, persons, partIds }: Readable,
): HistoryReader {
  const idsOf = (people: readonly PersonKey[]): string[] =>
    people.flatMap((key) => persons.findId(key) ?? []);
  const names = new Map(accounts.map(({ id, name }) => [id, name]));
  return {
    async load(keys, from, to = FOREVER) {
      const inTenant = { scopeIds: [tenantId], personIds: keys ? idsOf(keys) : partIds, from, to };
      const people = await loadSpans(db, PEOPLE, inTenant, persons);
      const managers = await loadSpans(db, MANAGES, inTenant, persons);
      const members = await loadSpans(db, MEMBERSHIPS, { ...inTenant, scopeIds: [...names.keys()] }, persons);
      return {
        people: people.get(tenantId) ?? new Map(),
        managers: managers.get(tenantId) ?? new Map(),
        members: new Map([...members].map(([id, spans]) => [names.get(id) as string, spans])),
      };
    },
    async reportsOf(keys, from) {
      return (await loadReports(db, idsOf(keys), from)).map((id) => persons.keyOf(id));
    },
  };
}
