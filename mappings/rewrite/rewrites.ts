import type { Context, FieldColumns } from "../detect/context.js";
import { FIELDS, fieldLabel } from "../fields.js";
import type { Rewrites } from "../roster.js";

/** The rewrites that apply to a file, if any. */
export function rewritesOf({ mapping, preset }: Context): Rewrites | undefined {
  const transforms = { ...preset.transforms, ...mapping.transforms };
  const enumerations = { ...preset.enumerations, ...mapping.enumerations };
  if (!FIELDS.some((field) => transforms[field] || enumerations[field])) return undefined;
  return { transforms, enumerations, noManager: mapping.noManager ?? [] };
}

/** Tells of rewrites that the mapping states in vain. */
export function noteRewrites({ mapping, partial, notes }: Context, columns: FieldColumns): void {
  if (partial) return;
  for (const key of ["transforms", "enumerations"] as const) {
    for (const field of FIELDS.filter((field) => mapping[key]?.[field] && !columns[field])) {
      notes.push(
        `The mapping has ${key}.${field}, but no column is read as the ${fieldLabel(field)}, so it does nothing. ` +
          `Name one as columns.${field}.`,
      );
    }
  }
}
