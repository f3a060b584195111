import { type Context, quote } from "../detect/context.js";
import { remembering } from "../detect/value-checks.js";
import { compareFields } from "../fields.js";
import type { Fault, WorkerRecord, WorkerStatus } from "../record.js";
import type { RosterRow } from "../roster.js";
import { type Ending, fieldOfEnding, readEnding } from "./kinds.js";

const STRICTEST_LAST: readonly (WorkerStatus | undefined)[] = [
  undefined,
  "active",
  "on_leave",
  "pending",
  "suspended",
  "terminated",
];

export function stricter(
  one: WorkerStatus | undefined,
  other: WorkerStatus | undefined,
): WorkerStatus | undefined {
  return STRICTEST_LAST.indexOf(other) > STRICTEST_LAST.indexOf(one) ? other : one;
}

/** Lays the endings over the rows. They only ever restrict, and the most restrictive wins. */
export function applyEndings({ endings, mapping, preset }: Context, rows: RosterRow[]): void {
  const conventions = { dateOrder: mapping.dateOrder, statuses: { ...preset.statuses, ...mapping.statuses } };
  const readers = endings.map(({ column, kind }) => {
    const read = remembering((cell): (Ending & { fault?: Fault }) | undefined => {
      const ending = readEnding(kind, cell, conventions);
      if (!ending.objection) return ending.status || ending.lastDay ? ending : undefined;
      const problem = `${quote(column.header)} holds ${quote(cell)}, which ${ending.objection.reason}`;
      const { remedy } = ending.objection;
      return { fault: { code: "invalid_record", field: fieldOfEnding(kind), problem, remedy } };
    });
    return { cells: column.cells, read, isExpiry: kind.startsWith("expiry") };
  });
  if (readers.length === 0) return;

  rows.forEach((row, index) => {
    const said = readers.flatMap(({ cells, read, isExpiry }) => {
      const ending = read(cells[index] ?? "");
      if (!ending?.lastDay || ending.lastDay >= (row.record.hireDate ?? "")) return ending ?? [];
      // A contract that ended before this hire is an earlier one, but an expired account stays expired.
      return isExpiry ? { status: "suspended" as const } : [];
    });
    if (said.length > 0) row.record = restricted(row.record, said);
  });
}

function restricted(record: WorkerRecord, said: readonly (Ending & { fault?: Fault })[]): WorkerRecord {
  const { terminationDate, hireDate = "" } = record;
  const ownLastDay = terminationDate && terminationDate >= hireDate ? terminationDate : undefined;
  const statuses = [record.status, ...said.map(({ status }) => status)];
  // A last day outranks the word "terminated", so until that day it is a lock that must show.
  const status = ownLastDay && statuses.includes("suspended") ? "suspended" : statuses.reduce(stricter);
  // For the same reason, a leaver must not be given the day on which their contract would have run out.
  const lastDays = status === "terminated" && !ownLastDay ? [] : said.flatMap(({ lastDay }) => lastDay ?? []);
  const [earliest = terminationDate] = [...(ownLastDay ? [ownLastDay] : []), ...lastDays].sort();
  const faults = said.flatMap(({ fault }) => fault ?? []);
  return amended(record, { status, terminationDate: earliest }, faults);
}

/** Records are compared as JSON, so their keys stay in order. */
export function amended(
  record: WorkerRecord,
  values: WorkerRecord,
  more: readonly Fault[] = [],
): WorkerRecord {
  const { faults: own = [], ...fields } = { ...record, ...values };
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  const faults = [...own, ...more].sort((one, other) => compareFields(one.field, other.field));
  return {
    ...Object.fromEntries(entries.sort(([one], [other]) => compareFields(one, other))),
    ...(faults.length > 0 && { faults }),
  };
}
