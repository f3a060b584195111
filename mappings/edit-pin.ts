import { bearsOnAccess, FIELDS, type Field } from "./fields.js";
import { mappingFor, type Pin } from "./pin.js";
import type { Mapping } from "./schema.js";

export interface Edit {
  stated: Mapping;
  /** Keys to take out, such as `root` or `columns.title`. */
  removed: string[];
}

/** The edit that goes from one mapping file to another. */
export function editBetween(before: Mapping, after: Mapping): Edit {
  const goneFrom = (old: object = {}, next: object = {}): string[] =>
    Object.keys(old).filter((key) => Object(next)[key] === undefined);
  // Only null turns off an ending or such a column, so that a line left out cannot give access or expose a value.
  const isRemovable = (field: string): boolean =>
    !before.columns?.[field as Field] || !bearsOnAccess(field as Field);
  const columns = goneFrom(before.columns, after.columns).filter(isRemovable);
  const keys = goneFrom(before, after).filter((key) => key !== "columns" && key !== "endings");
  return { stated: after, removed: [...keys, ...columns.map((field) => `columns.${field}`)] };
}

/** Columns that were passed over get another look, since new status words can make sense of one. */
export function editPin(pin: Pin, { stated, removed }: Edit): Pin {
  const { columns, ...others } = mappingFor(pin, stated, true);
  const fields = FIELDS.filter(
    (field) => columns?.[field] !== undefined && !removed.includes(`columns.${field}`),
  );
  const mapping = {
    ...Object.fromEntries(Object.entries(others).filter(([key]) => !removed.includes(key))),
    columns: Object.fromEntries(fields.map((field) => [field, columns?.[field]])),
  };
  return { ...pin, mapping, passedOver: [] };
}
