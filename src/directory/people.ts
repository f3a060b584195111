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

  function firstDayOf(key: PersonKey, { hireDate, status }: PersonValues): string | undefined {
    // Someone first seen as a leaver has not been one since their hire date.
    const isHired = hireDate !== undefined && hireDate <= validOn && status !== "terminated";
    return isHired && !before.people.has(key) ? hireDate : undefined;
  }
  const people = changed.map((key) => {
    const person = after.people.get(key) as PersonValues;
    return { key, person, firstDay: firstDayOf(key, person) };
  });
  const starts = await startsOfDays(tx, new Set(people.map(({ firstDay }) => firstDay)));

  const versionOf = ({ key, person, firstDay }: (typeof people)[number]): Version => ({
    personId: persons.idOf(key),
    sourceId: persons.sourceIdOf(key),
    validFrom: starts.get(firstDay),
    values: PERSON_FIELDS.map((field) => person[field]),
  });
  await addVersions(tx, PEOPLE, people, versionOf, stamp);
}

/** When each day begins in the time zone of the transaction, which is the tenant's. */
async function startsOfDays(
  tx: Transaction,
  days: Set<string | undefined>,
): Promise<Map<string | undefined, Date>> {
  const sql = "select day, day::timestamptz from unnest($1::date[]) as day where day is not null";
  return new Map(await selectTuples<[string, Date]>(tx, sql, [[...days]]));
}
