import { labelOf, people } from "../../platform/wording.js";
import { digestOfText } from "./claim.js";
import { createFinding, type Finding } from "./finding.js";
import type { PlannedMembership } from "./forest.js";
import { breakLoops } from "./walks.js";
import { hasNewLink, holdLink, inKeyOrder, keysOf, type Worker } from "./worker.js";

const LONGEST_PATH_SPELT_OUT = 8;

/**
 * One finding per loop, however many people hang below it. Published links form no loop, so each
 * loop has a new link to hold; falling back to the old one may close another, which is held too.
 */
export function holdCycles(workers: Iterable<Worker>): Finding[] {
  const findings: Finding[] = [];
  breakLoops(
    workers,
    (worker) => worker.manager,
    (loop) => {
      const suspects = inKeyOrder(loop.filter(hasNewLink));
      if (!suspects[0]) throw new Error("The published manager links hold a loop. Run `orgline verify`.");
      const finding = cycleFinding(startingAt(suspects[0], loop), suspects[0]);
      for (const worker of suspects) holdLink(worker, finding);
      findings.push(finding);
    },
  );
  return findings;
}

/** A guest's link is no feed's to move, so a new link that closes a loop through one is held. */
export function holdCycleThroughGuest(loop: PlannedMembership[]): Finding[] {
  const homes = new Set(loop.flatMap(({ worker, isGuest }) => (worker && !isGuest ? worker : [])));
  const suspects = inKeyOrder([...homes].filter(hasNewLink));
  if (!suspects[0]) return [];
  const path = startingAt(
    suspects[0],
    loop.map(({ worker }) => worker as Worker),
  );
  // The guests' own links at home have no part in it.
  const workers = path.filter((worker) => homes.has(worker)).map(({ key }) => key);
  const finding = { ...cycleFinding(path, suspects[0]), workers };
  for (const worker of suspects) holdLink(worker, finding);
  return [finding];
}

function startingAt(first: Worker, loop: Worker[]): Worker[] {
  const start = loop.indexOf(first);
  return [...loop.slice(start), ...loop.slice(0, start)];
}

function cycleFinding(path: Worker[], first: Worker): Finding {
  const above = path.slice(1, LONGEST_PATH_SPELT_OUT).map(labelOf);
  const skipped = path.length - LONGEST_PATH_SPELT_OUT;
  const close = skipped > 0 ? `and so on through ${people(skipped)} back to` : "who reports to";
  return createFinding({
    code: "cycle",
    subject: digestOfText(JSON.stringify(keysOf(path))),
    workers: path.map((worker) => worker.key),
    sa: first.sa,
    message: `${labelOf(first)} reports to ${above.join(", who reports to ")}, ${close} ${labelOf(first)}.`,
    remedy: "Give one of them a manager outside the loop.",
  });
}
