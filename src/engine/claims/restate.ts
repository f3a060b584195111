import type { WorkerRecord } from "../../../mappings/record.js";
import type { Mapping } from "../../../mappings/schema.js";
import type { Calendar } from "../../platform/time/calendar.js";
import { byStart, earliest, FOREVER, type Instant, through } from "../../platform/time/instant.js";
import type { Claim } from "../verify/claim.js";
import { statusOn } from "../verify/employment.js";
import { isInvalid } from "../verify/reading.js";
import { withoutBriefAbsence } from "./absences.js";
import { asStated, DatedRows } from "./dated-rows.js";
import { backdateEnding, flagEndsBeforeStarts, keepComingEnd, withoutNotice } from "./endings.js";
import { isAt, putAbsence, putRows } from "./put.js";
import {
  type ClaimHistory,
  type Dating,
  type State,
  type Statement,
  stateAt,
  statementOf,
} from "./statements.js";

/** What a run's file has in common for all its workers. */
export interface Arrival {
  /** For rows with no date of their own. */
  dating: Dating;
  calendar: Calendar;
  complete: boolean;
  /** The fields that the file has a column for. */
  columns: ReadonlySet<string>;
  /** For a back-dated file: when the source's next complete one took effect. */
  nextComplete?: Dating;
  /** These two are the mapping's. */
  ids?: Mapping["ids"];
  accessEnds?: Mapping["accessEnds"];
  /** Somebody else had the id while these workers were absent, so they did leave. */
  isHandover?: boolean;
}

/** A worker's history once it takes in what a file lists of them. */
export function restate(known: ClaimHistory | undefined, listed: Claim, arrival: Arrival): ClaimHistory {
  const { key, source, workerId } = listed;
  const { dating, calendar, complete, nextComplete } = arrival;
  const before = known?.statements ?? [];
  const stated = flagEndsBeforeStarts(listed.records, before);
  const rows = arrival.accessEnds === "status" ? withoutNotice(stated, calendar.dateOf(dating.from)) : stated;

  const isPlainNewcomer = !known && rows.length === 1 && !rows[0]?.effectiveDate;
  let statements = isPlainNewcomer ? [statementOf(dating, { rows })] : putListing(before, rows, arrival);
  // The next complete file did not list them, and Orgline had no need to note that at the time.
  if (complete && nextComplete && !isListed(stateAt(before, through(nextComplete.from)))) {
    statements = putAbsence(statements, nextComplete);
  }
  const wasExpected = !known?.promised && isListed(stateAt(before, through(dating.from)));
  const promised = !complete && !wasExpected && isYetToStart(statements, arrival);
  return { key, source, workerId, statements, promised };
}

/** A worker's history once a complete file has left them out. */
export function withdraw(known: ClaimHistory, arrival: Arrival): ClaimHistory {
  if (known.promised && isYetToStart(known.statements, arrival)) return known;
  const remaining = withoutUnlistedRows(known.statements, [], arrival);
  return { ...known, statements: putAbsence(remaining, arrival.dating), promised: false };
}

function putListing(known: Statement[], listed: WorkerRecord[], arrival: Arrival): Statement[] {
  const { dating, calendar, complete } = arrival;
  const rows = new DatedRows(listed, dating.from, calendar);
  const moments = rows.dates.map(
    (on): Dating => ({
      from: calendar.startOf(on),
      on,
      run: dating.run,
      ...(complete && { inHistory: true }),
    }),
  );
  // A complete file also says how things stand, whatever the source has said since its latest row.
  if (complete || rows.hasUndated) moments.push(dating);

  // A row that cannot be read is not a row that has gone.
  let statements = listed.some(isInvalid) ? known : withoutUnlistedRows(known, rows.dates, arrival);
  for (const moment of moments.sort(byStart)) {
    const stated = rows.at(moment.from);
    if (stated.length === 0) continue;
    if (!arrival.isHandover) statements = withoutBriefAbsence(statements, stated, moment.from, calendar);
    statements = putMoment(statements, stated, moment, arrival);
  }
  return statements;
}

function putMoment(
  known: Statement[],
  listed: WorkerRecord[],
  moment: Dating,
  arrival: Arrival,
): Statement[] {
  const { calendar, complete, columns } = arrival;
  const state = stateAt(known, through(moment.from));
  let rows = complete ? listed : [...listed, ...untouchedPositions(state, listed, arrival)];
  if (!columns.has("terminationDate")) {
    rows = rows.map((row) => keepComingEnd(row, state, calendar.dateOf(moment.from)));
  }

  let statements = known;
  for (const row of rows) statements = backdateEnding(statements, row, moment, calendar);
  statements = putRows(statements, asStated(rows), moment);
  if (!moment.inHistory) return statements;
  // A complete file vouches for the date, though another may have told of it first.
  const isVouchedFor = (one: Statement): boolean => isAt(one, moment.from) && !one.absent && !one.inHistory;
  return statements.map((one) => (isVouchedFor(one) ? { ...one, inHistory: true } : one));
}

function untouchedPositions(
  state: State | undefined,
  rows: WorkerRecord[],
  arrival: Arrival,
): WorkerRecord[] {
  if (!isListed(state) || !arrival.columns.has("positionId")) return [];
  const isTouched = ({ positionId }: WorkerRecord): boolean =>
    positionId === undefined || rows.some((row) => row.positionId === positionId);
  return state.records.filter((record) => !isTouched(record));
}

/**
 * A complete file with dated rows withdraws those that an earlier one had and it lacks, if they are
 * still to come or later than its own first. Older ones have only dropped out of the export.
 */
function withoutUnlistedRows(known: Statement[], dates: string[], arrival: Arrival): Statement[] {
  const { dating, calendar, complete, columns, nextComplete } = arrival;
  if (!complete || !columns.has("effectiveDate")) return known;
  const start = earliest([through(dating.from), ...dates.map((date) => calendar.startOf(date))]);
  const end = nextComplete ? through(dating.from) : FOREVER;
  const isWithdrawn = ({ from, on = "", inHistory }: Statement): boolean =>
    inHistory === true && from > start && from < end && !dates.includes(on);
  return known.filter((statement) => !isWithdrawn(statement));
}

function isListed(state: State | undefined): state is State {
  return state !== undefined && !state.absent;
}

function isYetToStart(statements: Statement[], { dating, calendar }: Arrival): boolean {
  const state = stateAt(statements, through(dating.from));
  const today = calendar.dateOf(dating.from);
  return isListed(state) && state.records.every((record) => statusOn(record, today) === "pending");
}

/** The first instant at which two histories of a worker may differ. `FOREVER` if they do not. */
export function firstDifference(before: readonly Statement[], after: readonly Statement[]): Instant {
  const contentOf = (statement: Statement | undefined): string | undefined =>
    statement && JSON.stringify([statement.from, statement.rows, statement.patches, statement.absent]);
  for (let index = 0; index < Math.max(before.length, after.length); index += 1) {
    const [old, next] = [before[index], after[index]];
    if (old === next || (old && next && contentOf(old) === contentOf(next))) continue;
    return Math.floor(Math.min(old?.from ?? FOREVER, next?.from ?? FOREVER));
  }
  return FOREVER;
}
