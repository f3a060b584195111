// How an edit changes the periods of one record. No I/O.

import { isDeepStrictEqual } from "node:util";
import type { Attributes } from "../../platform/config/graph.js";
import type { Instant, Period } from "../../platform/time/instant.js";
import { gapsBetween } from "../../platform/time/instant.js";

export interface Statement {
  attributes: Attributes;
  /** It hides what a feed says. */
  isEnded: boolean;
}

export interface StatedSpan extends Period, Statement {
  /** It ended with an employment, so it is stated afresh even in the same words. */
  hasLapsed?: boolean;
}

/** Gives what is to hold in place of what did. Undefined is nothing. */
export type Edit = (old: Statement | undefined) => Statement | undefined;

type Origin<Stored> = { like?: Stored; edited?: Stored };

export interface SpanChange<Stored> {
  superseded: Stored[];
  /** Each is a remainder `like` an old span, or is one `edited`, or fills a gap. */
  added: (StatedSpan & Origin<Stored>)[];
}

export function editSpans<Stored extends StatedSpan>(
  spans: readonly Stored[],
  period: Period,
  edit: Edit,
): SpanChange<Stored> {
  const change: SpanChange<Stored> = { superseded: [], added: [] };
  function add(from: Instant, to: Instant, statement: Statement | undefined, origin?: Origin<Stored>): void {
    if (statement && from < to) change.added.push({ from, to, ...statementOf(statement), ...origin });
  }

  for (const span of spans.filter(({ from, to }) => from < period.to && period.from < to)) {
    const edited = edit(span.hasLapsed ? undefined : span);
    if (edited && !span.hasLapsed && isDeepStrictEqual(statementOf(edited), statementOf(span))) continue;
    change.superseded.push(span);
    add(span.from, period.from, span, { like: span });
    add(Math.max(span.from, period.from), Math.min(span.to, period.to), edited, { edited: span });
    add(period.to, span.to, span, { like: span });
  }
  for (const { from, to } of gapsBetween(spans))
    add(Math.max(from, period.from), Math.min(to, period.to), edit(undefined));
  return change;
}

/** Attributes that it does not name stay, and null takes one away. */
export function patching(attributes: Attributes): Edit {
  return (old) => {
    const entries = Object.entries({ ...old?.attributes, ...attributes });
    return {
      attributes: Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined)),
      isEnded: false,
    };
  };
}

function statementOf({ attributes, isEnded }: Statement): Statement {
  return { attributes, isEnded };
}
