import { type Calendar, dayAfter } from "../../platform/time/calendar.js";
import { FOREVER, type Instant, type Period } from "../../platform/time/instant.js";
import type { Claim } from "../verify/claim.js";
import { isEmployedAs, lastDayOf } from "../verify/employment.js";
import { faultyRecords, readRecords, statusOf } from "../verify/reading.js";
import { type ClaimHistory, type State, type Statement, stateAfter, stateAt } from "./statements.js";

/** The last rows up to an instant that were not held. */
export function lastReadableAt({ statements }: ClaimHistory, at: Instant): Claim["lastReadable"] {
  let state: State | undefined;
  let readable: Claim["lastReadable"];
  for (const statement of statements.filter(({ from }) => from <= at)) {
    state = stateAfter(state, statement);
    if (state?.absent) readable = undefined;
    else if (state && faultyRecords(state.records).length === 0) readable = state.records;
  }
  return readable;
}

/** The last day of an employment that has ended by an instant: the stated one, or else the day before it was told. */
export function lastDayAt({ statements }: ClaimHistory, at: Instant, calendar: Calendar): string | undefined {
  let state: State | undefined;
  let lastDay: string | undefined;
  for (const statement of statements.filter(({ from }) => from <= at)) {
    state = stateAfter(state, statement);
    const stated = state?.records.map(lastDayOf).sort().at(-1);
    const hasEnded = state?.absent || state?.records.every(({ status }) => status === "terminated");
    const untold = hasEnded
      ? calendar.dateOf(calendar.startOf(calendar.dateOf(statement.from)) - 1)
      : undefined;
    lastDay = state?.absent ? [lastDay, untold].sort()[0] : (stated ?? (untold && (lastDay ?? untold)));
  }
  return lastDay;
}

/** The instants at which a claim comes to mean something else: its statements, starts and ends. */
export function momentsOf({ statements }: ClaimHistory, calendar: Calendar): Instant[] {
  const moments: Instant[] = [];
  let state: State | undefined;
  statements.forEach((statement, index) => {
    moments.push(statement.from);
    state = stateAfter(state, statement);
    const today = calendar.dateOf(statement.from);
    const until = statements[index + 1]?.from ?? FOREVER;
    for (const { hireDate = "", terminationDate = "" } of state && !state.absent ? state.records : []) {
      if (hireDate > today && calendar.startOf(hireDate) < until) moments.push(calendar.startOf(hireDate));
      const end = terminationDate >= today ? calendar.startOf(dayAfter(terminationDate)) : FOREVER;
      if (end < until) moments.push(end);
    }
  });
  return moments;
}

/** One manager link of one source: from when it is stated until the next is, within one spell of employment. */
export interface LinkSpan extends Period {
  /** The run that stated it. */
  run: number;
}

/** A change of any of these starts another link. */
export type LinkFields = readonly ("manager" | "otherManagerReferences" | "sa")[];

export function linkSpanAt(
  history: ClaimHistory,
  fields: LinkFields,
  at: Instant,
  calendar: Calendar,
): LinkSpan | undefined {
  const links = history.statements.filter((statement) => statesAny(statement, fields));
  const stated = links.findLast(({ from }) => from <= at);
  if (!stated) return undefined;
  const end = links.find(({ from }) => from > at)?.from ?? FOREVER;

  const isEmployed = (moment: Instant): boolean => {
    const state = stateAt(history.statements, moment);
    const status = state && statusOf(readRecords(state.records, calendar.dateOf(moment)));
    return state?.absent === false && isEmployedAs(status);
  };
  const moments = momentsOf(history, calendar)
    .filter((moment) => moment >= stated.from && moment < end)
    .sort((a, b) => a - b);
  const lastBreak = moments.findLastIndex((moment) => moment <= at && !isEmployed(moment));
  const from = moments[lastBreak + 1] ?? end;
  const to = moments.find((moment) => moment > at && !isEmployed(moment)) ?? end;
  return from <= at ? { from, to, run: stated.run } : undefined;
}

function statesAny({ rows, patches = [] }: Statement, fields: LinkFields): boolean {
  return rows !== undefined || patches.some(({ values }) => fields.some((field) => field in values));
}
