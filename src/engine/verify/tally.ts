import type { Directory } from "./directory.js";
import { type Finding, isError, workersOf } from "./finding.js";
import type { Placement } from "./placement.js";
import type { Worker } from "./worker.js";

export interface Tally {
  /** Memberships, suspended ones aside. */
  published: number;
  /** People without a membership whom a finding names. */
  held: number;
  /** People without one because of a finding above them. */
  waiting: number;
  /** People who have not started yet. */
  upcoming: number;
}

/** Counts everyone once, and notes on each finding how many people wait on it. */
export function tallyWorkers(
  workers: readonly Worker[],
  placement: Placement,
  findings: readonly Finding[],
  directory: Directory,
): Tally {
  const tally: Tally = { published: 0, held: 0, waiting: 0, upcoming: 0 };
  for (const { members } of directory.accounts.values()) {
    for (const { suspended } of members.values()) tally.published += Number(!suspended);
  }

  const named = new Set(workersOf(findings.filter(isError)));
  for (const worker of workers) {
    if (!worker.employed) {
      tally.upcoming += Number(worker.reading.kind === "upcoming");
    } else if (directory.accounts.get(worker.sa)?.members.get(worker.key)?.home !== true) {
      const isNamed = named.has(worker.key);
      tally[isNamed ? "held" : "waiting"] += 1;
      const cause = placement.blockerOf(worker)?.heldBy ?? placement.frozen.get(worker.sa);
      if (cause && !isNamed) cause.waiting += 1;
    }
  }
  return tally;
}
