import type { WorkerRecord } from "../../../mappings/record.js";
import type { RosterRow } from "../../../mappings/roster.js";
import { groupBy } from "../../platform/lists.js";
import { through } from "../../platform/time/instant.js";
import type { Arrival } from "./restate.js";
import { type ClaimHistory, stateAt, withValues } from "./statements.js";

/**
 * Several of a provider's accounts may give one worker id. The active ones all count, whichever run
 * brought them, so two are a `duplicate_id`. One that is switched off counts only where none is active.
 */
export function withOtherAccounts(
  rows: readonly RosterRow[],
  known: ReadonlyMap<string, ClaimHistory>,
  { dating }: Arrival,
): RosterRow[] {
  const byWorker = groupBy(rows, ({ record }) => record.id ?? "");
  const handles = new Set(rows.map(({ record }) => record.handle));
  let spareLine = rows.reduce((last, { line }) => Math.max(last, line), 0);
  const rowOf = (record: WorkerRecord): RosterRow => ({ line: ++spareLine, record });

  return [...new Set([...byWorker.keys(), ...known.keys()])].flatMap((workerId) => {
    const given = byWorker.get(workerId) ?? [];
    const state = stateAt(known.get(workerId)?.statements ?? [], through(dating.from));
    const earlier = state?.absent ? [] : (state?.records ?? []);
    const others = earlier.filter(({ handle }) => !handles.has(handle));
    if (given.length === 0 && others.length === earlier.length) return [];

    const active = [...given, ...others.map(rowOf)].filter(({ record }) => isSwitchedOn(record));
    if (active.length > 0) return active;
    return given.toSorted((a, b) => a.line - b.line).at(-1) ?? rowOf(withoutAccount(earlier[0] ?? {}));
  });
}

/** For a user whose `active` is left out: an account that was off stays off. */
export function keepSwitchedOff(
  row: RosterRow,
  known: ReadonlyMap<string, ClaimHistory>,
  { dating }: Arrival,
): RosterRow {
  const { record } = row;
  const state = stateAt(known.get(record.id ?? "")?.statements ?? [], through(dating.from));
  const earlier = state?.records.find(({ handle }) => handle === record.handle);
  if (!earlier || isSwitchedOn(earlier) || !isSwitchedOn(record)) return row;
  return { ...row, record: withValues(record, { status: earlier.status }) };
}

function isSwitchedOn({ status }: WorkerRecord): boolean {
  return status !== "suspended" && status !== "terminated";
}

/** What is left of a worker whose last account now belongs to another. */
function withoutAccount(record: WorkerRecord): WorkerRecord {
  return withValues(record, { status: "terminated", handle: null, externalId: null, userName: null });
}
