import type { WorkerRecord } from "../../../mappings/record.js";
import { groupBy } from "../../platform/lists.js";
import { isEmployedAs, statusOn } from "./employment.js";
import type { Finding } from "./finding.js";
import { createFinding } from "./finding.js";
import type { Alias } from "./merge.js";
import { slotOf } from "./reading.js";
import type { Worker } from "./worker.js";
import { aliasesOf, keysOf, nameSome } from "./worker.js";

/** One finding for each source that gives people several primary positions at once. */
export function warnOfSecondPrimaries(workers: readonly Worker[], today: string): Finding[] {
  const isLivePrimary = (record: WorkerRecord): boolean =>
    record.primary === true && isEmployedAs(statusOn(record, today));
  const hasSeveral = ({ claim: { records }, reading }: Alias): boolean =>
    records.length > 1 &&
    reading.kind === "readable" &&
    new Set(records.filter(isLivePrimary).map(slotOf)).size > 1;

  const holders = workers.filter((worker) => worker.employed && aliasesOf(worker).some(hasSeveral));
  const bySource = groupBy(holders, (worker) => aliasesOf(worker).find(hasSeveral)?.claim.source);
  return [...bySource].map(([source, own]) =>
    createFinding({
      code: "second_primary",
      subject: source,
      workers: keysOf(own),
      message: `${nameSome(own)} ${own.length === 1 ? "has" : "have"} more than one primary position. The largest counts.`,
      remedy: "Mark only one position of each person as primary.",
    }),
  );
}
