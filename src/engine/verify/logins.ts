import type { Directory, PersonKey } from "./directory.js";
import type { References } from "./references.js";
import type { Candidate } from "./roots.js";
import { canManage, type Worker } from "./worker.js";

// What log-ins cannot do to the tree of the stronger sources.

/** By SA, the root whom the stronger sources give on their own. */
export type FirmRoots = ReadonlyMap<string, PersonKey>;

/** A log-in fills in a manager whom a stronger source leaves blank, but not a root's, nor one who is not there. */
export function isIdleLoginLink(
  worker: Worker,
  references: References,
  firmRoots: FirmRoots,
  published: Directory,
): boolean {
  if (!worker.linkedByLogin || worker.knownByLoginAlone || worker.linkedByHand) return false;
  if (firmRoots.get(worker.sa) === worker.key) return true;
  const match = references.managerOf(worker);
  return match.kind !== "found" || match.worker === worker || !canManage(match.worker, worker, published);
}

interface Post {
  firmRoot: PersonKey | undefined;
  present: Worker | undefined;
  /** The present root, if they have left the SA. */
  departed: Worker | undefined;
}

/** No team that log-ins have gathered takes the place of a root whom a stronger source lists. */
export function contendersAmong(candidates: Candidate[], { firmRoot, present, departed }: Post): Candidate[] {
  if (!present || present.knownByLoginAlone) return candidates;
  if (departed && departed.key === firmRoot) return candidates.filter(({ worker }) => worker.namedRoot);
  // A root who has been put under somebody has given up the place.
  if (!departed && !candidates.some(({ worker }) => worker === present)) return candidates;
  return candidates.filter(({ worker }) => worker.namedRoot || !worker.knownByLoginAlone);
}
