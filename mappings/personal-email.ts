import { type Context, type FieldColumn, findColumn, missingColumn } from "./detect/context.js";
import { emailKind } from "./values/cell-schemas.js";

/** The work emails, each blank filled from the column that the mapping allows for that. */
export function withPersonalEmails(
  { table, mapping, partial }: Context,
  work: FieldColumn | undefined,
): FieldColumn | undefined {
  if (!mapping.personalEmail || mapping.columns?.email === null) return work;
  const personal = findColumn(table, mapping.personalEmail);
  if (!personal && !partial) throw missingColumn(table, mapping.personalEmail, "personalEmail");
  if (!personal) return work;
  // An incremental file that has no work emails does not say that these people lack one.
  if (!work) return partial ? undefined : personal;
  const isBlank = (cell: string): boolean => cell === "" || emailKind.isBlank(cell);
  return {
    ...work,
    cells: work.cells.map((cell, row) => (isBlank(cell) ? (personal.cells[row] ?? "") : cell)),
  };
}
