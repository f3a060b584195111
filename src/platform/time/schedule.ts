import { DAWN, type Instant } from "./instant.js";

/** A setting over time, in order. Each value holds until the next, and the first holds from the dawn. */
export type Schedule<T> = { from: Instant; value: T }[];

export function valueAt<T>(schedule: Schedule<T>, at: Instant): T | undefined {
  return schedule.findLast(({ from }) => from <= at)?.value;
}

/** Gives the setting a value from one instant on, in place of the changes up to another. */
export function reschedule<T>(schedule: Schedule<T>, value: T, from: Instant, upTo: Instant): Schedule<T> {
  const before = schedule.filter((entry) => entry.from < from);
  const after = schedule.filter((entry) => entry.from > upTo);
  return [...before, { from: before.length > 0 ? from : DAWN, value }, ...after];
}
