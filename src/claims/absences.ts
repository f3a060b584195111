import type { WorkerRecord } from "../../mappings/record.js";
import { looseKey } from "../../mappings/references.js";
import { tidyId } from "../../mappings/values/ids.js";
import { type Claim, isStandIn } from "../verify/claim.js";

/**
 * Gives a test of whether a worker whom a complete file seems to lack is really absent. A row that
 * lost its id, or has it under another header, is not an absence for whoever it could be about.
 */
export function absenceTest(
  listed: readonly Claim[],
  strayCells: readonly string[],
): (workerId: string, lastListed: readonly WorkerRecord[]) => boolean {
  const strayIds = new Set(strayCells.map((cell) => looseKey(tidyId(cell))));
  const unnamedRows = listed.filter((claim) => isStandIn(claim.workerId)).flatMap((claim) => claim.records);
  const emails = new Set(unnamedRows.flatMap((row) => row.email?.toLowerCase() ?? []));
  const names = new Set(unnamedRows.flatMap((row) => row.name ?? []));
  const faceless = unnamedRows.filter((row) => !row.email && !row.name);

  const couldBeListed = (record: WorkerRecord): boolean =>
    strayIds.has(looseKey(record.id ?? "")) ||
    emails.has(record.email?.toLowerCase() ?? "") ||
    names.has(record.name ?? "") ||
    faceless.some((row) => agreesWith(row, record));

  return (workerId, lastListed) => isStandIn(workerId) || !lastListed.some(couldBeListed);
}

function agreesWith(row: WorkerRecord, record: WorkerRecord): boolean {
  const fields = Object.keys(row) as (keyof WorkerRecord)[];
  return fields.every(
    (field) => field === "faults" || field === "effectiveDate" || row[field] === record[field],
  );
}
