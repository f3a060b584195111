import { type Context, quote } from "./detect/context.js";
import { fieldLabel } from "./fields.js";
import { setCommand, todayOf } from "./read-options.js";
import type { WorkerRecord } from "./record.js";
import type { RosterRow } from "./roster.js";

const DATES = ["terminationDate", "hireDate", "effectiveDate"] as const;

type DateField = (typeof DATES)[number];

/**
 * Dates outrank the status, so a date column that a source has not read before could give someone
 * access. This finds such a column, which must then stay unread, and says why.
 */
export async function findOverridingColumn(
  context: Context,
  rows: readonly RosterRow[],
): Promise<{ header: string; note: string } | undefined> {
  const { pin, partial, mapping, columns, options } = context;
  if (!pin || partial) return undefined;
  const today = todayOf(options);
  for (const field of DATES) {
    const header = columns[field]?.header;
    if (!header || mapping.columns?.[field]) continue;
    const contradicted = rows.filter(({ record }) => overrides(field, record, today));
    if (contradicted.length === 0) continue;

    const before = await options.lastRecords?.(contradicted.flatMap(({ record }) => record.id ?? []));
    const withoutAccess = new Set(before?.filter((old) => lacksAccess(old, today)).map(({ id }) => id));
    const example = contradicted.find(({ record }) => !before || withoutAccess.has(record.id));
    if (!example) continue;
    const note =
      `The new column ${quote(header)} was not read as the ${fieldLabel(field)}, because it would give access to ` +
      `the person on line ${example.line}. To read it: ${setCommand(options, [`columns.${field}`, header])}`;
    return { header, note };
  }
  return undefined;
}

function overrides(field: DateField, record: WorkerRecord, today: string): boolean {
  const date = record[field];
  if (date === undefined) return false;
  if (field === "terminationDate") return record.status === "terminated" && date >= today;
  if (field === "effectiveDate") return record.status === "terminated" && date > today;
  return date > (record.terminationDate ?? date) || (record.status === "pending" && date <= today);
}

function lacksAccess({ status, terminationDate }: WorkerRecord, today: string): boolean {
  return status === "terminated" || status === "pending" || (terminationDate ?? today) < today;
}
