import { type Context, type FieldColumn, findColumn, missingColumn, sourceOf } from "./detect/context.js";
import { isBlank } from "./rewrite/cell-rewriter.js";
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
  return {
    ...work,
    source: sourceOf(work),
    cells: work.cells.map((cell, row) =>
      isBlank({ kind: emailKind }, cell) ? (personal.cells[row] ?? "") : cell,
    ),
  };
}
