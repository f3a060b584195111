import type { WorkerRecord } from "../../mappings/record.js";
import type { RosterRow } from "../../mappings/roster.js";
import { type Claim, standInId } from "../verify/claim.js";
import { groupBy } from "../verify/graph.js";

/** For each of a worker's distinct records, the lines on which it stands. */
export type Lines = Map<string, number[][]>;

/** The line of a row that was carried over from an earlier file. */
export const NO_LINE = 0;

/** One claim for each worker. Rows that say the same count once. */
export function collectClaims(source: string, rows: readonly RosterRow[]): { claims: Claim[]; lines: Lines } {
  const claims: Claim[] = [];
  const lines: Lines = new Map();
  for (const [workerId, own] of groupBy(rows, ({ record }) => record.id ?? standInId(record))) {
    const distinct = own.length === 1 ? [own] : groupEqualRows(own);
    const records = distinct.map((equal) => equal[0]?.record as WorkerRecord);
    claims.push({ source, workerId, records, absent: false });
    lines.set(workerId, distinct.map(linesOf));
  }
  return { claims, lines };
}

function groupEqualRows(rows: RosterRow[]): RosterRow[][] {
  const groups = groupBy(rows, ({ record }) => JSON.stringify(record));
  return [...groups.keys()].sort().map((text) => groups.get(text) ?? []);
}

function linesOf(rows: RosterRow[]): number[] {
  return rows.map((row) => row.line).filter((line) => line !== NO_LINE);
}
