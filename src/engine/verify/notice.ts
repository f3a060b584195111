import { groupBy } from "../../platform/lists.js";
import { lastDayOf } from "./employment.js";
import { createFinding, type Finding } from "./finding.js";
import { recordOf } from "./merge.js";
import { keysOf, nameSome, type Worker } from "./worker.js";

/**
 * A row that says "terminated" beside a last day that is still to come may be a notice period, so access
 * lasts until that day. It may also be a dismissal with paid notice, so an operator is told. One finding for each day.
 */
export function warnOfTerminatedAhead(workers: readonly Worker[]): Finding[] {
  return [...groupBy(workers, comingLastDayOf)].map(([lastDay, leavers]) =>
    createFinding({
      code: "terminated_ahead",
      subject: lastDay as string,
      workers: keysOf(leavers),
      message:
        `${nameSome(leavers)} ${leavers.length === 1 ? "is" : "are"} listed as terminated, ` +
        `with the last day ${lastDay}, and ${leavers.length === 1 ? "keeps" : "keep"} access through that day.`,
      remedy:
        "Nothing, if this is a notice period. To end access as soon as a row says terminated, " +
        "set accessEnds: status in the mapping.",
    }),
  );
}

function comingLastDayOf(worker: Worker): string | undefined {
  const record = worker.employed ? recordOf(worker.decider ?? worker) : undefined;
  return record?.status === "terminated" ? lastDayOf(record) : undefined;
}
