import type { PersonKey } from "../../engine/verify/directory.js";
import type { Finding } from "../../engine/verify/finding.js";
import type { Verdict } from "../../engine/verify/verify.js";
import { compareText, groupBy } from "../../platform/lists.js";

/** How many of a finding's people are kept with it in detail. */
export const MOST_SKETCHED = 20;
export const MOST_BRANCHES = 3;

/** Who waits below someone. No link of theirs is published, so only the verifier can tell. */
export interface Sketch {
  people: number;
  /** The direct reports who head the most, each with how many that is. */
  branches: [report: PersonKey, below: number][];
}

export type Sketches = Record<PersonKey, Sketch>;

export function sketcherOf(verdict: Verdict): (finding: Finding) => Sketches | undefined {
  let waitingUnder: Map<PersonKey, PersonKey[]> | undefined;

  function countBelow(key: PersonKey): number {
    const reached = new Set([key]);
    for (const one of reached) for (const report of waitingUnder?.get(one) ?? []) reached.add(report);
    return reached.size - 1;
  }

  function sketch(key: PersonKey): Sketch {
    waitingUnder ??= findWaiting(verdict);
    const branches = (waitingUnder.get(key) ?? [])
      .map((report): Sketch["branches"][0] => [report, countBelow(report)])
      .sort(([a, belowA], [b, belowB]) => belowB - belowA || compareText(a, b));
    const people = branches.reduce((sum, [, below]) => sum + 1 + below, 0);
    return { people, branches: branches.slice(0, MOST_BRANCHES) };
  }

  return ({ workers, waiting }) =>
    waiting > 0
      ? Object.fromEntries(workers.slice(0, MOST_SKETCHED).map((key) => [key, sketch(key)]))
      : undefined;
}

function findWaiting({ workers, directory }: Verdict): Map<PersonKey, PersonKey[]> {
  return groupBy(workers.keys(), (key) => {
    const { employed, manager, sa = "" } = workers.get(key) ?? {};
    const isWaiting = employed && manager?.sa === sa && !directory.accounts.get(sa)?.members.has(key);
    return isWaiting ? manager.key : undefined;
  });
}
