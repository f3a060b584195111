import { covers, type Instant } from "../../platform/time/instant.js";
import type { Identities } from "../identity/identities.js";
import { hasAccess, PLACEHOLDER, sourceOf } from "../verify/directory.js";
import type { Tally } from "../verify/tally.js";
import type { History } from "./history.js";

export interface TenantTally extends Tally {
  /** People with a change that is still to take effect. */
  scheduled: number;
  /** How many of each source's people have access. */
  withAccess: [source: string, people: number][];
}

/** By source, how many of its people have a record with access at an instant. */
export function countWithAccess(
  { people }: History,
  identities: Identities,
  at: Instant,
): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (source: string) => counts.set(source, (counts.get(source) ?? 0) + 1);
  for (const [key, spans] of people) {
    if (key === PLACEHOLDER || !hasAccess(spans.find((span) => covers(span, at))?.value)) continue;
    if (identities.joined.has(key)) new Set(identities.aliasesOf(key).map(sourceOf)).forEach(count);
    else count(sourceOf(key));
  }
  return counts;
}

/** Adds the counts of some people to a tally, or takes them away. */
export function shiftTally(tally: TenantTally, by: TenantTally, sign: 1 | -1): TenantTally {
  const withAccess = new Map(tally.withAccess);
  for (const [source, people] of by.withAccess) {
    withAccess.set(source, (withAccess.get(source) ?? 0) + sign * people);
  }
  return {
    published: tally.published + sign * by.published,
    held: tally.held + sign * by.held,
    waiting: tally.waiting + sign * by.waiting,
    upcoming: tally.upcoming + sign * by.upcoming,
    scheduled: tally.scheduled + sign * by.scheduled,
    withAccess: [...withAccess],
  };
}
