import { compareFields } from "../../mappings/fields.js";
import type { WorkerRecord } from "../../mappings/record.js";
import type { Roster, RosterRow } from "../../mappings/roster.js";
import type { Claim } from "../verify/claim.js";
import { groupBy } from "../verify/graph.js";
import { NO_LINE } from "./collect.js";

/**
 * An incremental file touches only what it names. The fields that it has no column for, and the
 * positions that it has no row for, are carried over from the claims in force.
 */
export function completePartialRows({ layout, rows }: Roster, inForce: readonly Claim[]): RosterRow[] {
  const stated = new Set([...Object.keys(layout.columns), "row"]);
  const hasPositions = stated.has("positionId");
  const earlier = new Map(inForce.map((claim) => [claim.workerId, claim]));

  return [...groupBy(rows, ({ record }) => record.id ?? "")].flatMap(([workerId, own]) => {
    const claim = earlier.get(workerId);
    if (!claim) return own;
    const isAbout = (old: WorkerRecord, { record }: RosterRow): boolean =>
      !hasPositions || old.positionId === undefined || old.positionId === record.positionId;

    const updated = own.flatMap((row) => {
      const bases = claim.records.filter((old) => isAbout(old, row));
      if (bases.length === 0) return [row];
      return bases.map((old) => ({ line: row.line, record: overlay(old, row.record, stated) }));
    });
    const untouched = claim.absent
      ? []
      : claim.records.filter((old) => !own.some((row) => isAbout(old, row)));
    return [...updated, ...untouched.map((record) => ({ line: NO_LINE, record }))];
  });
}

function overlay(old: WorkerRecord, update: WorkerRecord, stated: ReadonlySet<string>): WorkerRecord {
  const { faults: oldFaults = [], ...oldValues } = old;
  const { faults: newFaults = [], ...newValues } = update;
  // An end date that went with the old status would outrank the new one.
  const isOutdated = (field: string): boolean =>
    stated.has(field) ||
    (field === "terminationDate" && stated.has("status") && update.status !== old.status);

  const carried = Object.entries(oldValues).filter(([field]) => !isOutdated(field));
  const faults = [...oldFaults.filter((fault) => !isOutdated(fault.field)), ...newFaults];
  // In the order of a full file's records, so that rows which say the same have one digest.
  const entries = Object.entries({ ...Object.fromEntries(carried), ...newValues });
  const record: WorkerRecord = Object.fromEntries(entries.sort(([a], [b]) => compareFields(a, b)));
  faults.sort((a, b) => compareFields(a.field, b.field));
  return faults.length > 0 ? { ...record, faults } : record;
}
