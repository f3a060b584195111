import type { WorkerRecord } from "../../mappings/record.js";
import { looseKey } from "../../mappings/references.js";
import { tidyId } from "../../mappings/values/ids.js";
import { type Claim, isStandIn } from "../verify/claim.js";

/**
 * Withdraws the claims that a complete file no longer makes. A row that lost its id, or has it
 * under another header, is not an absence, so whoever it could be about keeps their claim.
 */
export function withdrawAbsent(
  unlisted: readonly Claim[],
  listed: readonly Claim[],
  strayCells: readonly string[],
): Claim[] {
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

  return unlisted
    .filter((claim) => isStandIn(claim.workerId) || !claim.records.some(couldBeListed))
    .map((claim) => ({ ...claim, absent: true }));
}

function agreesWith(row: WorkerRecord, record: WorkerRecord): boolean {
  const fields = Object.keys(row) as (keyof WorkerRecord)[];
  return fields.every((field) => field === "faults" || row[field] === record[field]);
}
