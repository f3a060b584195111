import { isSameHeader } from "../../mappings/detect/headers.js";
import type { SensitiveField } from "../../mappings/fields.js";
import { isSensitive, SENSITIVE_FIELDS } from "../../mappings/fields.js";
import type { Roster } from "../../mappings/roster.js";
import type { Mapping } from "../../mappings/schema.js";
import { InputError } from "../errors.js";
import { encryptAttributes } from "../keys/attributes.js";
import { openKeyring } from "../keys/keyring.js";
import type { Source } from "../tenants/sources.js";
import type { RunReading } from "./runs.js";

export async function encryptSensitive({ tx, source }: RunReading, { rows, layout }: Roster): Promise<void> {
  if (!SENSITIVE_FIELDS.some((field) => field in layout.columns)) return;
  const keys = await openKeyring(tx);
  for (const { record } of rows) encryptAttributes(keys, source.id, record);
}

/** The columns that a source, or one of its runs, has been told are sensitive. */
export function sensitiveColumns(
  { config, layout }: Source,
  { columns }: Mapping,
): Partial<Record<SensitiveField, string>> {
  const named = SENSITIVE_FIELDS.flatMap((field) => {
    const header = config?.mapping?.columns?.[field] ?? layout?.columns[field] ?? columns?.[field];
    return header ? [[field, header]] : [];
  });
  return Object.fromEntries(named);
}

/** An operator could otherwise read such a column by having it published as the title. */
export function keepingSensitive(
  mapping: Mapping,
  sensitive: Partial<Record<SensitiveField, string>>,
): Mapping {
  const headers = Object.values(sensitive);
  if (headers.length === 0) return mapping;
  for (const [field, header] of [
    ...Object.entries(mapping.columns ?? {}),
    ["managerBy", mapping.managerBy],
  ]) {
    if (!header || isSensitive(field as string) || !headers.some((one) => isSameHeader(one, header)))
      continue;
    throw new InputError(
      `"${header}" is sensitive, so it cannot be read as the ${field}. Choose another column.`,
    );
  }
  return { ...mapping, columns: { ...mapping.columns, ...sensitive } };
}
