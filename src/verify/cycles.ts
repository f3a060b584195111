import { digestOfText } from "./claim.js";
import { createFinding, type Finding } from "./finding.js";
import { breakLoops } from "./graph.js";
import { labelOf, people } from "./wording.js";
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
      const start = loop.indexOf(suspects[0]);
      const finding = cycleFinding([...loop.slice(start), ...loop.slice(0, start)], suspects[0]);
      for (const worker of suspects) holdLink(worker, finding);
      findings.push(finding);
    },
  );
  return findings;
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
