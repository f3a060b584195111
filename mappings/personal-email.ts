import { type Context, type FieldColumn, findColumn, missingColumn } from "./detect/context.js";
/** The work emails, each blank filled from the column that the mapping allows for that. */
export function withPersonalEmails({ table, mapping, partial }: Context, work: FieldColumn): FieldColumn {
  if (!mapping.personalEmail) return work;
  const personal = findColumn(table, mapping.personalEmail);
  if (personal) return { ...work, cells: work.cells.map((cell, row) => cell || (personal.cells[row] ?? "")) };
  if (partial) return work;
  throw missingColumn(table, mapping.personalEmail, "personalEmail");
}
