import type { Fault, WorkerRecord } from "../../../mappings/record.js";
import { groupBy } from "../../platform/lists.js";
import { labelOf, plural } from "../../platform/wording.js";
import { createFinding, type Finding } from "./finding.js";
import { aliasesOf, inKeyOrder, keysOf, type Worker } from "./worker.js";

/** One finding for each source and column, however many people it holds. */
export function findUnreadColumns(held: readonly Worker[]): Finding[] {
  const entries = inKeyOrder([...held]).flatMap((worker) =>
    aliasesOf(worker).flatMap(({ claim, reading }) =>
      reading.kind === "held" && reading.code === "unread_column"
        ? faultOfEachColumn(reading.records).map((fault) => ({ worker, claim, fault }))
        : [],
    ),
  );
  const groups = groupBy(entries, ({ claim, fault }) => `${claim.source}:${fault.column}`);
  return [...groups].map(([subject, group]) => {
    const { worker, fault } = group[0] as (typeof group)[number];
    const workers = [...new Set(group.map((entry) => entry.worker))];
    const others = workers.length > 1 ? `, and likewise for ${plural(workers.length - 1, "other")}` : "";
    const finding = createFinding({
      code: "unread_column",
      subject,
      workers: keysOf(workers),
      aliases: workers.some((one) => one.aliases) ? group.map(({ claim }) => claim.key) : undefined,
      message:
        `For ${labelOf(worker)}, ${fault.problem}${others}. That column is not read, and may end or lock ` +
        `employment, so ${workers.length > 1 ? "their rows are" : "the row is"} held.`,
      remedy: fault.remedy,
    });
    for (const one of workers) if (one.reading.kind === "held") one.heldBy ??= finding;
    return finding;
  });
}

function faultOfEachColumn(records: readonly WorkerRecord[]): Fault[] {
  const faults = records
    .flatMap((record) => record.faults ?? [])
    .filter(({ code }) => code === "unread_column");
  return [...new Map(faults.map((fault) => [fault.column, fault])).values()];
}
