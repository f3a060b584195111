import { selectTuples, type Transaction } from "../db/database.js";
import type { PersonKey } from "../verify/directory.js";
import type { Writing } from "./people.js";
import type { Persons } from "./persons.js";
import { addVersions, closeVersions, type Version, type VersionedTable } from "./versions.js";

const MANAGES: VersionedTable = { table: "manages_versions", scope: "tenant_id", columns: ["manager_id"] };

export async function loadManagers(
  tx: Transaction,
  tenantId: number,
  persons: Persons,
): Promise<Map<PersonKey, PersonKey>> {
  const rows = await selectTuples<[string, string]>(
    tx,
    `select person_id, manager_id
     from manages_versions
     where tenant_id = $1 and recorded_to is null and valid_to is null`,
    [tenantId],
  );
  return new Map(rows.map(([person, manager]) => [persons.keyOf(person), persons.keyOf(manager)]));
}

export async function writeManagers(changed: readonly PersonKey[], writing: Writing): Promise<void> {
  const { tx, persons, before, after, stamp } = writing;
  const ending = changed.filter((key) => before.managers.has(key));
  const closing = ending.map((key) => ({ scopeId: stamp.tenantId, personId: persons.idOf(key) }));
  await closeVersions(tx, MANAGES, closing, stamp);

  function* versions(): Generator<Version> {
    for (const key of changed) {
      const manager = after.managers.get(key);
      if (!manager) continue;
      yield {
        personId: persons.idOf(key),
        sourceId: writing.linkSourceOf(key),
        values: [persons.idOf(manager)],
      };
    }
  }
  await addVersions(tx, MANAGES, versions(), stamp);
}
