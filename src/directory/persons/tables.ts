import { type PersonKey, type PersonValues, VERSIONED_FIELDS } from "../../engine/verify/directory.js";
import { OWN_CELLS, type VersionedTable } from "./versions.js";

export function columnOf(field: keyof PersonValues): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export const PEOPLE: VersionedTable<PersonValues> = {
  table: "person_versions",
  scope: "tenant_id",
  columns: VERSIONED_FIELDS.map(columnOf),
  cellsOf: (person) => VERSIONED_FIELDS.map((field) => person[field]),
  valueOf(row) {
    const values: Partial<Record<keyof PersonValues, unknown>> = {};
    VERSIONED_FIELDS.forEach((field, index) => {
      values[field] = row[OWN_CELLS + index] ?? undefined;
    });
    return values as PersonValues;
  },
};

export const MANAGES: VersionedTable<PersonKey> = {
  table: "manages_versions",
  scope: "tenant_id",
  columns: ["manager_id"],
  cellsOf: (manager, persons) => [persons.idOf(manager)],
  valueOf: (row, persons) => persons.keyOf(row[OWN_CELLS] as string),
};
