import { topFinder } from "./walks.js";
import { hasNewLink, holdLink, type Worker } from "./worker.js";

/** Gives the held person at the top of the chain that keeps someone out of the tree, if there is one. */
export type BlockerOf = (worker: Worker) => Worker | undefined;

function isNewcomer(worker: Worker | null): worker is Worker {
  return worker?.employed === true && !worker.lastGood;
}

/** Only newcomers wait: a member always has a last good link to fall back to. */
export function findBlockers(): BlockerOf {
  const topOf = topFinder<Worker>(({ manager, sa }) =>
    isNewcomer(manager) && manager.sa === sa ? manager : null,
  );
  return (worker) => {
    if (!isNewcomer(worker)) return undefined;
    const top = topOf(worker);
    return top.linkHeld && !top.parked ? top : undefined;
  };
}

/**
 * Holds each link that would take a member out of the tree, by moving them under someone who is
 * waiting. Where the source asks for a placeholder, newcomers right below the cause are parked.
 */
export function holdLinksToWaiting(workers: readonly Worker[], blockerOf: BlockerOf): boolean {
  const stranded = workers.filter((worker) => {
    const { manager } = worker;
    if (!manager || manager.sa !== worker.sa || !hasNewLink(worker)) return false;
    if (worker.lastGood) return blockerOf(manager) !== undefined;
    return worker.policy.unresolved === "placeholder" && blockerOf(manager) === manager;
  });
  const toPark = stranded.filter((worker) => !worker.lastGood);
  // Parking frees everyone below, so members wait a round for it.
  for (const worker of toPark.length > 0 ? toPark : stranded) holdLink(worker);
  return stranded.length > 0;
}
