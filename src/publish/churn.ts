import { directoryAt } from "../history/history.js";
import { FOREVER } from "../time/instant.js";
import { findChurnSpike, type Population } from "../verify/churn.js";
import { hasAccess, type PersonKey, sourceOf } from "../verify/directory.js";
import type { Finding } from "../verify/finding.js";
import type { Plan } from "./plan.js";

/** A mass dismissal is one whether it is dated back, takes effect now, or is still to come. */
export function findSpike(plan: Plan, source: string, now: number, lostLately = 0): Finding | undefined {
  const { before, after, frame, ledger, storedPresent, focus, nextChangeAt, state } = plan;
  if (before.people.size === 0) return undefined;

  const has = (key: PersonKey): boolean =>
    ledger.identities.aliasesOf(key).some((alias) => sourceOf(alias) === source);
  const population: Population = {
    has,
    lostLately,
    count: () =>
      (new Map(plan.outside?.withAccess).get(source) ?? 0) +
      [...directoryAt(storedPresent, frame, now).people].filter(([key, one]) => hasAccess(one) && has(key))
        .length,
  };
  for (const at of new Set([now, focus, ...(nextChangeAt < FOREVER ? [FOREVER - 1] : [])])) {
    const [old, next] = [directoryAt(before, frame, at), directoryAt(after, frame, at)];
    const spike = findChurnSpike(old, next, population, state.settings.churn);
    if (spike) return spike;
  }
  return undefined;
}
