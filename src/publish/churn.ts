import { directoryAt } from "../history/history.js";
import { FOREVER } from "../time/instant.js";
import { type Churn, judgeChurn, type Population, type RecentLoss } from "../verify/churn.js";
import { hasAccess, type PersonKey, sourceOf } from "../verify/directory.js";
import type { Plan } from "./plan.js";

/** A mass dismissal is one whether it is dated back, takes effect now, or is still to come. */
export function churnOf(plan: Plan, source: string, now: number, lately: RecentLoss): Churn {
  const { before, after, frame, ledger, storedPresent, focus, nextChangeAt, state } = plan;
  if (before.people.size === 0) return { lost: 0 };

  const has = (key: PersonKey): boolean =>
    ledger.identities.aliasesOf(key).some((alias) => sourceOf(alias) === source);
  const population: Population = {
    has,
    lately,
    count: () =>
      (new Map(plan.outside?.withAccess).get(source) ?? 0) +
      [...directoryAt(storedPresent, frame, now).people].filter(([key, one]) => hasAccess(one) && has(key))
        .length,
  };
  let lost = 0;
  for (const at of new Set([now, focus, ...(nextChangeAt < FOREVER ? [FOREVER - 1] : [])])) {
    const [old, next] = [directoryAt(before, frame, at), directoryAt(after, frame, at)];
    const churn = judgeChurn(old, next, population, state.settings.churn);
    if (churn.spike) return churn;
    lost = Math.max(lost, churn.lost);
  }
  return { lost };
}
