import { loadAccounts } from "../accounts/accounts.js";
import { MEMBERSHIPS } from "../accounts/memberships.js";
import { selectTuples, type Transaction } from "../db/database.js";
import { timestampOf } from "../db/instants.js";
import { Persons } from "../directory/persons.js";
import { MANAGES, PEOPLE } from "../directory/tables.js";
import type { VersionedTable, VersionRow } from "../directory/versions.js";
import { Identities } from "../identity/identities.js";
import { loadIdentityLinks } from "../identity/store.js";
import { sourceIdsOf } from "../publish/state.js";
import { findAlias, noSuchWorker } from "../quarantine/roll.js";
import { listSources, type Source } from "../tenants/sources.js";
import type { Period } from "../time/instant.js";
import type { Membership, PersonKey, PersonValues } from "../verify/directory.js";
import { type Moments, resolveMoments, type TimeQuery } from "./moments.js";

export interface Version<T> extends Period {
  value: T;
  source: string | null;
  runId: number | null;
  recordedAt: Date;
}

/** One person, with all that was believed of them at a moment of recorded time. */
export interface Subject extends Moments {
  key: PersonKey;
  persons: Persons;
  sources: Source[];
  records: Version<PersonValues>[];
  managers: Version<PersonKey>[];
  memberships: Version<Membership & { sa: string }>[];
}

export async function loadSubject(
  tx: Transaction,
  tenantId: number,
  worker: string,
  query: TimeQuery,
): Promise<Subject> {
  const moments = await resolveMoments(tx, tenantId, query);
  const sources = await listSources(tx, tenantId);
  const identities = new Identities(
    await loadIdentityLinks(tx, tenantId, moments.recorded),
    moments.setup.sources,
  );
  const persons = await Persons.load(tx, tenantId, sourceIdsOf(sources), identities);
  const alias = findAlias(worker, persons.aliases(), (key) => identities.personOf(key));
  if (!alias) throw noSuchWorker(worker);
  const key = identities.personOf(alias);

  async function versionsIn<T>(
    versioned: VersionedTable<T>,
    scopeIds: number[],
  ): Promise<[number, Version<T>][]> {
    const { table, scope, columns } = versioned;
    const rows = await selectTuples<[number | null, number | null, Date, ...VersionRow]>(
      tx,
      `select source_id, run_id, recorded_from,
              ${scope}, person_id, instant_of(valid_from), instant_of(valid_to), ${columns.join(", ")}
       from ${table}
       where ${scope} = any ($1) and person_id = $2 and tstzrange(recorded_from, recorded_to) @> $3::timestamptz
       order by valid_from`,
      [scopeIds, persons.idOf(key), timestampOf(moments.recorded)],
    );
    return rows.map(([sourceId, runId, recordedAt, ...row]) => {
      const [scopeId, , from, to] = row;
      const source = sources.find(({ id }) => id === sourceId)?.name ?? null;
      return [scopeId, { from, to, value: versioned.valueOf(row, persons), source, runId, recordedAt }];
    });
  }

  const accounts = new Map((await loadAccounts(tx, tenantId)).map(({ id, name }) => [id, name]));
  const memberships = await versionsIn(MEMBERSHIPS, [...accounts.keys()]);
  return {
    ...moments,
    key,
    persons,
    sources,
    records: (await versionsIn(PEOPLE, [tenantId])).map(([, version]) => version),
    managers: (await versionsIn(MANAGES, [tenantId])).map(([, version]) => version),
    memberships: memberships.map(([id, one]) => ({
      ...one,
      value: { ...one.value, sa: accounts.get(id) ?? "" },
    })),
  };
}
