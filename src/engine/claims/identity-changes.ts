// A row that seems to be about someone else than the person who has its id is stored with a fault, which holds it.

import type { Fault, WorkerRecord } from "../../../mappings/record.js";
import { FOREVER, type Instant, type Period, through } from "../../platform/time/instant.js";
import { faultyRecords, hasChangedIdentity } from "../verify/reading.js";
import { type Patch, type State, type Statement, stateAfter, withValues } from "./statements.js";

const IDENTITY_CHANGED: Fault = {
  code: "identity_changed",
  field: "id",
  problem: "the name and email are not those of the person who has this id",
  remedy: "Correct the row, or say whether this is the same person.",
};

/** The time for which a worker's rows are held as someone else's, and the latest of those rows. */
export interface IdentityChange extends Period {
  rows: WorkerRecord[];
}

export function withIdentityFault(row: WorkerRecord): WorkerRecord {
  return withValues(row, { faults: [IDENTITY_CHANGED, ...(withoutIdentityFault(row).faults ?? [])] });
}

export function withoutIdentityFault(row: WorkerRecord): WorkerRecord {
  return hasChangedIdentity(row) ? withValues(row, { faults: otherFaults(row.faults) }) : row;
}

/** Every row that has named the id's person, in order of time. A held row names nobody for certain. */
export function listAcceptedRows(statements: readonly Statement[]): { from: Instant; row: WorkerRecord }[] {
  return statesOf(statements).flatMap(({ from, records }) => {
    const row = faultyRecords(records).length === 0 ? records.find(({ name }) => name) : undefined;
    return row ? { from, row } : [];
  });
}

/** The last of those up to an instant, or else the first after it. */
export function acceptedRowAt(statements: readonly Statement[], at: Instant): WorkerRecord | undefined {
  const accepted = listAcceptedRows(statements);
  return (accepted.findLast(({ from }) => from <= through(at)) ?? accepted[0])?.row;
}

/** The latest one. Rows that were corrected at the very instant of their listing never counted. */
export function findIdentityChange(statements: readonly Statement[]): IdentityChange | undefined {
  const states = statesOf(statements);
  const isHeld = ({ records, absent }: State): boolean => !absent && records.some(hasChangedIdentity);
  const last = states.findLastIndex(isHeld);
  if (last === -1) return undefined;
  const first = states.findLastIndex((state, index) => index < last && !isHeld(state)) + 1;
  return {
    from: states[first]?.from as Instant,
    to: states[last + 1]?.from ?? FOREVER,
    rows: states[last]?.records.map(withoutIdentityFault) ?? [],
  };
}

/** The history once the rows of that time are known to be the same person's. */
export function acceptIdentityChange(statements: readonly Statement[], { from, to }: Period): Statement[] {
  const acceptPatch = ({ position, values }: Patch): Patch => ({
    position,
    values: values.faults ? { ...values, faults: otherFaults(values.faults) } : values,
  });
  return statements.map((statement) => {
    if (statement.from < from || statement.from >= to) return statement;
    const { rows, patches } = statement;
    return { ...statement, rows: rows?.map(withoutIdentityFault), patches: patches?.map(acceptPatch) };
  });
}

/** The history without the rows of that time. A later patch built on those, so it states its rows whole. */
export function withoutIdentityChange(statements: readonly Statement[], { from, to }: Period): Statement[] {
  const after = statesOf(statements).find((state) => state.from === to);
  return statements.flatMap((statement) => {
    if (statement.from === to && statement.patches)
      return { ...statement, patches: undefined, rows: after?.records };
    return statement.from >= from && statement.from < to ? [] : statement;
  });
}

function otherFaults(faults: Fault[] = []): Fault[] | null {
  const others = faults.filter(({ code }) => code !== "identity_changed");
  return others.length > 0 ? others : null;
}

function statesOf(statements: readonly Statement[]): (State & { from: Instant })[] {
  let state: State | undefined;
  return statements.flatMap((statement) => {
    state = stateAfter(state, statement);
    return state ? { from: statement.from, records: state.records, absent: state.absent } : [];
  });
}
