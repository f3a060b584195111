import { selectTuples, type Transaction } from "../db/database.js";
import { type Directory, PERSON_FIELDS, type PersonKey, type PersonValues } from "../verify/directory.js";
import type { Persons } from "./persons.js";
import { addVersions, closeVersions, type Stamp, type Version, type VersionedTable } from "./versions.js";

const PEOPLE: VersionedTable = {
  table: "person_versions",
  scope: "tenant_id",
  columns: PERSON_FIELDS.map((field) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
};

/** What the writers of one publication share. */
export interface Writing {
  tx: Transaction;
  persons: Persons;
  before: Directory;
  after: Directory;
  stamp: Stamp;
  /** The stamp's valid time as a date in the tenant's time zone. */
  validOn: string;
  /** The source that a person's link comes from: their own, or `manual`. */
  linkSourceOf(key: PersonKey): number;
}

export async function loadPeople(
  tx: Transaction,
  tenantId: number,
  persons: Persons,
): Promise<Map<PersonKey, PersonValues>> {
  const rows = await selectTuples<[string, ...unknown[]]>(
    tx,
    `select person_id, ${PEOPLE.columns.join(", ")}
     from person_versions
     where tenant_id = $1 and recorded_to is null and valid_to is null`,
    [tenantId],
  );
  return new Map(rows.map((row) => [persons.keyOf(row[0]), toValues(row)]));
}

function toValues(row: unknown[]): PersonValues {
  const values: Partial<Record<keyof PersonValues, unknown>> = {};
  PERSON_FIELDS.forEach((field, index) => {
    values[field] = row[index + 1] ?? undefined;
  });
  return values as PersonValues;
}

export async function writePeople(changed: readonly PersonKey[], writing: Writing): Promise<void> {
  const { tx, persons, before, after, stamp, validOn } = writing;
  const known = changed.filter((key) => before.people.has(key));
  const closing = known.map((key) => ({ scopeId: stamp.tenantId, personId: persons.idOf(key) }));
  await closeVersions(tx, PEOPLE, closing, stamp);

  const starts = await startsOfHireDates(tx, after.people.values(), validOn);
  function* versions(): Generator<Version> {
    for (const key of changed) {
      const person = after.people.get(key) as PersonValues;
      // Someone first seen as a leaver has not been one since their hire date.
      const startsWhenHired = !before.people.has(key) && person.status !== "terminated";
      yield {
        personId: persons.idOf(key),
        sourceId: persons.sourceIdOf(key),
        validFrom: startsWhenHired ? starts.get(person.hireDate) : undefined,
        values: PERSON_FIELDS.map((field) => person[field]),
      };
    }
  }
  await addVersions(tx, PEOPLE, versions(), stamp);
}

/** When each hire date up to a day begins, in the time zone of the transaction, which is the tenant's. */
async function startsOfHireDates(
  tx: Transaction,
  people: Iterable<PersonValues>,
  lastDay: string,
): Promise<Map<string | undefined, Date>> {
  const days = new Set(Array.from(people, (person) => person.hireDate));
  const sql = "select day, day::timestamptz from unnest($1::date[]) as day where day <= $2";
  return new Map(await selectTuples<[string, Date]>(tx, sql, [[...days], lastDay]));
}
