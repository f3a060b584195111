import type { Context, FieldColumns } from "../detect/context.js";
import { FIELDS, fieldLabel } from "../fields.js";
import type { Rewrites } from "../roster.js";

/**
 * The rewrites that apply to a file, if any. An incremental file keeps those of the last sync unless
 * its mapping states others: with its ids left as they are, everyone in it would be a newcomer.
 */
export function rewritesOf({ mapping, preset, previous, partial }: Context): Rewrites | undefined {
  const standing = partial ? previous?.rewrites : undefined;
  const transforms = { ...preset.transforms, ...(mapping.transforms ?? standing?.transforms) };
  const enumerations = { ...preset.enumerations, ...(mapping.enumerations ?? standing?.enumerations) };
  if (!FIELDS.some((field) => transforms[field] || enumerations[field])) return undefined;
  return { transforms, enumerations, noManager: mapping.noManager ?? standing?.noManager ?? [] };
}

/** Tells of rewrites that the mapping states in vain, and of those that apply though it does not state them. */
export function noteRewrites({ mapping, rewrites, partial, notes }: Context, columns: FieldColumns): void {
  for (const key of ["transforms", "enumerations"] as const) {
    for (const field of FIELDS) {
      if (!partial && mapping[key]?.[field] && !columns[field]) {
        notes.push(
          `The mapping has ${key}.${field}, but no column is read as the ${fieldLabel(field)}, so it does nothing. ` +
            `Name one as columns.${field}.`,
        );
      }
    }
    const inherited = FIELDS.filter((field) => columns[field] && rewrites?.[key][field]);
    if (partial && !mapping[key] && inherited.length > 0) {
      notes.push(`The ${key} of the last full sync apply to ${inherited.join(", ")}.`);
    }
  }
}
