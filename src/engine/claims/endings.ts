import type { Fault, WorkerRecord } from "../../../mappings/record.js";
import { type Calendar, dayAfter } from "../../platform/time/calendar.js";
import { through } from "../../platform/time/instant.js";
import { lastDayOf } from "../verify/employment.js";
import { isInvalid } from "../verify/reading.js";
import { putRows } from "./put.js";
import { type Dating, type State, type Statement, stateAfter, stateAt, withValues } from "./statements.js";

// A termination date speaks of another time than the row that it stands in.

function endsBeforeStart(row: WorkerRecord): boolean {
  return row.terminationDate !== undefined && lastDayOf(row) === undefined;
}

/**
 * A rehire often keeps the end of the earlier spell. Where no such spell is known, the dates
 * contradict each other, and only a status that says "employed" can settle it.
 */
export function flagEndsBeforeStarts(rows: WorkerRecord[], known: readonly Statement[]): WorkerRecord[] {
  if (!rows.some(endsBeforeStart)) return rows;
  const knownEnds = new Set(rows.map(lastDayOf));
  let state: State | undefined;
  for (const statement of known) {
    state = stateAfter(state, statement);
    for (const record of state?.records ?? []) knownEnds.add(lastDayOf(record));
  }

  return rows.map((row) => {
    if (!endsBeforeStart(row) || knownEnds.has(row.terminationDate)) return row;
    const isSettled = row.status !== undefined && row.status !== "terminated";
    const fault: Fault = {
      code: isSettled ? "unreadable_value" : "invalid_record",
      field: "terminationDate",
      problem: `the termination date ${row.terminationDate} is before the hire date ${row.hireDate}`,
      remedy: "Correct one of the dates. For a rehire, leave the termination date blank.",
    };
    const faults = [...(row.faults ?? []), fault];
    return withValues(row, isSettled ? { faults, terminationDate: null } : { faults });
  });
}

/** News of a last day that is already past, or of another one, takes effect from that day. */
export function backdateEnding(
  known: Statement[],
  row: WorkerRecord,
  dating: Dating,
  calendar: Calendar,
): Statement[] {
  const lastDay = lastDayOf(row);
  if (lastDay === undefined || isInvalid(row)) return known;
  const isSameSpell = (record: WorkerRecord, _: number, all: WorkerRecord[]): boolean =>
    (record.positionId === row.positionId || (all.length === 1 && !row.positionId)) &&
    (record.hireDate ?? "") <= lastDay;
  const old = stateAt(known, through(dating.from))?.records.find(isSameSpell);
  if (!old || old.terminationDate === lastDay) return known;

  // A later end of the same spell undoes the earlier one. After a rehire, the earlier one stands.
  const oldLastDay = old.hireDate === row.hireDate ? lastDayOf(old) : undefined;
  const on = dayAfter(oldLastDay !== undefined && oldLastDay < lastDay ? oldLastDay : lastDay);
  const start = calendar.startOf(on);
  const since = known
    .filter(({ from }) => from > start)
    .map(({ from, on }) => ({ from: Math.floor(from), on }));

  let statements = known;
  for (const when of [{ from: start, on }, ...since].filter(({ from }) => from < dating.from)) {
    const state = stateAt(statements, through(when.from));
    if (!state || state.absent) continue;
    const rows = state.records.map((record, index, all) =>
      isSameSpell(record, index, all) ? withValues(record, { terminationDate: lastDay }) : record,
    );
    statements = putRows(statements, rows, { ...when, run: dating.run });
  }
  return statements;
}

/** A file with no column for it says nothing of an end that is still to come. */
export function keepComingEnd(row: WorkerRecord, state: State | undefined, today: string): WorkerRecord {
  const rivals = state && !state.absent ? state.records : [];
  const old = rivals.length === 1 ? rivals[0] : rivals.find((record) => record.positionId === row.positionId);
  const lastDay = old && lastDayOf(old);
  const isComing = lastDay !== undefined && lastDay >= today;
  // Dates outrank the status word, so a kept date would delay a termination that is stated outright.
  return isComing && row.status !== "terminated" ? withValues(row, { terminationDate: lastDay }) : row;
}

/** Where the status word ends access, a last day that is still to come must not put that off. */
export function withoutNotice(rows: WorkerRecord[], today: string): WorkerRecord[] {
  const isInNotice = (row: WorkerRecord): boolean =>
    row.status === "terminated" && (lastDayOf(row) ?? "") >= today;
  return rows.some(isInNotice)
    ? rows.map((row) => (isInNotice(row) ? withValues(row, { terminationDate: null }) : row))
    : rows;
}
