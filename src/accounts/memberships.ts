import { selectTuples, type Transaction } from "../db/database.js";
import type { Writing } from "../directory/people.js";
import { type Persons, SYSTEM_PERSON } from "../directory/persons.js";
import {
  addVersions,
  closeVersions,
  type Stamp,
  type Version,
  type VersionedTable,
  type VersionKey,
} from "../directory/versions.js";
import type { Account, PersonKey } from "../verify/directory.js";

const MEMBERSHIPS: VersionedTable = {
  table: "membership_versions",
  scope: "sa_id",
  columns: ["sa_id", "manager_id", "home", "suspended"],
};

/** Fills in the members of the given SAs, which are keyed by their ids. */
export async function loadMembers(
  tx: Transaction,
  accounts: Map<number, Account>,
  persons: Persons,
): Promise<void> {
  const rows = await selectTuples<[number, string, string | null, boolean, boolean]>(
    tx,
    `select sa_id, person_id, manager_id, home, suspended
     from membership_versions
     where sa_id = any ($1) and recorded_to is null and valid_to is null
       and person_id <> system_person()`,
    [[...accounts.keys()]],
  );
  for (const [saId, personId, managerId, home, suspended] of rows) {
    const manager = managerId && persons.keyOf(managerId);
    accounts.get(saId)?.members.set(persons.keyOf(personId), { manager, home, suspended });
  }
}

/** The root membership of someone who manages an SA without being at home in it. */
function visitingRoot(saId: number, personId: string): Version {
  return { personId, sourceId: null, values: [saId, null, false, false] };
}

export async function addRootMemberships(tx: Transaction, roots: VersionKey[], stamp: Stamp): Promise<void> {
  const versions = roots.map(({ scopeId, personId }) => visitingRoot(scopeId, personId));
  await addVersions(tx, MEMBERSHIPS, versions, stamp);
}

export async function writeMemberships(
  changed: Map<string, PersonKey[]>,
  accountIds: Map<string, number>,
  { tx, persons, before, after, stamp, linkSourceOf }: Writing,
): Promise<void> {
  function* closing(): Generator<VersionKey> {
    for (const [sa, keys] of changed) {
      const scopeId = accountIds.get(sa) as number;
      const old = before.accounts.get(sa);
      if (!old?.root) yield { scopeId, personId: SYSTEM_PERSON };
      for (const key of keys) {
        if (old?.members.has(key)) yield { scopeId, personId: persons.idOf(key) };
      }
    }
  }

  function* versions(): Generator<Version> {
    for (const [sa, keys] of changed) {
      const saId = accountIds.get(sa) as number;
      const next = after.accounts.get(sa);
      if (!next?.root) yield visitingRoot(saId, SYSTEM_PERSON);
      for (const key of keys) {
        const membership = next?.members.get(key);
        if (!membership) continue;
        const { manager, home, suspended } = membership;
        const values = [saId, manager && persons.idOf(manager), home, suspended];
        yield { personId: persons.idOf(key), sourceId: linkSourceOf(key), values };
      }
    }
  }

  await closeVersions(tx, MEMBERSHIPS, [...closing()], stamp);
  await addVersions(tx, MEMBERSHIPS, versions(), stamp);
}
