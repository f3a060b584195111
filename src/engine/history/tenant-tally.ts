import { hasAccess } from "../verify/directory.js";
import type { Tally } from "../verify/tally.js";
import type { Verdict } from "../verify/verify.js";

export interface TenantTally extends Tally {
  /** People with a change that is still to take effect. */
  scheduled: number;
  /** How many of each source's people have access. */
  withAccess: [source: string, people: number][];
}

export function tallyTenant({ tally, workers }: Verdict, scheduled: number): TenantTally {
  const withAccess = new Map<string, number>();
  const count = (source: string) => withAccess.set(source, (withAccess.get(source) ?? 0) + 1);
  for (const { values, claim, aliases } of workers.values()) {
    if (!hasAccess(values)) continue;
    if (aliases) new Set(aliases.map((alias) => alias.claim.source)).forEach(count);
    else count(claim.source);
  }
  return { ...tally, scheduled, withAccess: [...withAccess] };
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
