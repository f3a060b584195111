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
  await addVersions(
    tx,
    MEMBERSHIPS,
    roots,
    ({ scopeId, personId }) => visitingRoot(scopeId, personId),
    stamp,
  );
}

export async function writeMemberships(
  changed: Map<string, PersonKey[]>,
  accountIds: Map<string, number>,
  writing: Writing,
): Promise<void> {
  const { tx, persons, before, after, stamp } = writing;
  const closing: VersionKey[] = [];
  const versions: Version[] = [];

  for (const [sa, keys] of changed) {
    const saId = accountIds.get(sa) as number;
    const old = before.accounts.get(sa);
    const next = after.accounts.get(sa);
    if (!old?.root) closing.push({ scopeId: saId, personId: SYSTEM_PERSON });
    if (!next?.root) versions.push(visitingRoot(saId, SYSTEM_PERSON));

    for (const key of keys) {
      const personId = persons.idOf(key);
      if (old?.members.has(key)) closing.push({ scopeId: saId, personId });
      const membership = next?.members.get(key);
      if (!membership) continue;
      const { manager, home, suspended } = membership;
      const values = [saId, manager && persons.idOf(manager), home, suspended];
      versions.push({ personId, sourceId: writing.linkSourceOf(key), values });
    }
  }
  await closeVersions(tx, MEMBERSHIPS, closing, stamp);
  await addVersions(tx, MEMBERSHIPS, versions, (version) => version, stamp);
}
