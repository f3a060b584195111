/**
 * Milliseconds since 1970. What is published has whole ones. The fraction puts in order what is
 * claimed for the same millisecond, so that a bad correction has a last good value to fall back to.
 */
export type Instant = number;

/** Half-open. */
export interface Period {
  from: Instant;
  to: Instant;
}

// Finite, so that they survive JSON.
export const DAWN: Instant = -8.64e15;
export const FOREVER: Instant = 8.64e15;

const TICK = 1 / 1024;

/** When the correction comes of what a feed said for an instant. */
export function nextTick(at: Instant): Instant {
  return Math.min(at + TICK, afterFeeds(at) - TICK);
}

/** When an operator's decision comes: after all that feeds say of that millisecond. */
export function afterFeeds(at: Instant): Instant {
  return Math.floor(at) + 0.5;
}

/** When all that belongs to a millisecond has come. */
export function through(at: Instant): Instant {
  return Math.floor(at) + 0.75;
}

export function covers({ from, to }: Period, at: Instant): boolean {
  return from <= at && at < to;
}

export function byStart(a: { from: Instant }, b: { from: Instant }): number {
  return a.from - b.from;
}

/** `FOREVER` if there are none. Unlike `Math.min(...)`, it takes any number of them. */
export function earliest(instants: Iterable<Instant>): Instant {
  let first = FOREVER;
  for (const instant of instants) first = Math.min(first, instant);
  return first;
}

/** The same instants in the fewest periods, in order. */
export function joinPeriods(periods: readonly Period[]): Period[] {
  const joined: Period[] = [];
  for (const { from, to } of periods.filter((period) => period.from < period.to).sort(byStart)) {
    const last = joined.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else joined.push({ from, to });
  }
  return joined;
}

/** All the time that the periods leave out. */
export function gapsBetween(periods: readonly Period[]): Period[] {
  const joined = joinPeriods(periods);
  const starts = [DAWN, ...joined.map(({ to }) => to)];
  return joinPeriods(starts.map((from, index) => ({ from, to: joined[index]?.from ?? FOREVER })));
}

export const HOUR_MS = 3_600_000;

export const DAY_MS = 24 * HOUR_MS;
