import { compareFields } from "../../../mappings/fields.js";
import type { Fault, WorkerRecord } from "../../../mappings/record.js";
import type { KeptField, RosterRow } from "../../../mappings/roster.js";
import type { Arrival } from "./restate.js";
import { type ClaimHistory, stateAtOrFirst, withValues } from "./statements.js";

/**
 * Fills in the fields whose column a complete file has lost, from what the source said for each row's date.
 * Each value carries a warning, so the finding stays open for as long as any is kept.
 */
export function withLastGoodValues(
  rows: readonly RosterRow[],
  kept: readonly KeptField[],
  known: ReadonlyMap<string, ClaimHistory>,
  { calendar, dating }: Arrival,
): RosterRow[] {
  const warnings = kept.map((one): Fault => ({ code: "missing_field", ...one }));
  return rows.map((row) => {
    const { record } = row;
    const at = record.effectiveDate ? calendar.startOf(record.effectiveDate) : dating.from;
    const before = stateAtOrFirst(known.get(record.id ?? "")?.statements ?? [], at)?.records ?? [];
    const old = before.find(({ positionId }) => positionId === record.positionId) ?? before[0];
    const lastGood = (field: string): unknown => old?.[field as keyof WorkerRecord];
    const carried = warnings.filter(({ field }) => lastGood(field) !== undefined);
    if (carried.length === 0) return row;

    const values = Object.fromEntries(carried.map(({ field }) => [field, lastGood(field)]));
    const others = (record.faults ?? []).filter(({ field }) => !(field in values));
    const faults = [...others, ...carried].sort((a, b) => compareFields(a.field, b.field));
    return { ...row, record: withValues(record, { ...values, faults }) };
  });
}
