import type { WorkerRecord } from "../../mappings/record.js";
import type { RosterRow } from "../../mappings/roster.js";
import { type Claim, standInId } from "../verify/claim.js";
import { groupBy } from "../verify/graph.js";

/** Where a file's rows stand. Each list has an entry for each row: flat lists are cheap to store and read. */
export interface Lines {
  workerIds: string[];
  /** Which of the worker's distinct records the row says. */
  records: number[];
  lines: number[];
}

/** The line of a row that was carried over from an earlier file. */
export const NO_LINE = 0;

/** One claim for each worker. Rows that say the same count once. */
export function collectClaims(source: string, rows: readonly RosterRow[]): { claims: Claim[]; lines: Lines } {
  const claims: Claim[] = [];
  const lines: Lines = { workerIds: [], records: [], lines: [] };
  for (const [workerId, own] of groupBy(rows, ({ record }) => record.id ?? standInId(record))) {
    const distinct = own.length === 1 ? [own] : groupEqualRows(own);
    const records = distinct.map((equal) => equal[0]?.record as WorkerRecord);
    claims.push({ source, workerId, records, absent: false });
    distinct.forEach((equal, index) => {
      for (const { line } of equal) {
        lines.workerIds.push(workerId);
        lines.records.push(index);
        lines.lines.push(line);
      }
    });
  }
  return { claims, lines };
}

function groupEqualRows(rows: RosterRow[]): RosterRow[][] {
  const groups = groupBy(rows, ({ record }) => JSON.stringify(record));
  return [...groups.keys()].sort().map((text) => groups.get(text) ?? []);
}

/** For each wanted worker, the lines of each of their records. */
export function pickLines(all: Lines, wanted: ReadonlySet<string>): Map<string, number[][]> {
  const picked = new Map<string, number[][]>();
  all.workerIds.forEach((workerId, row) => {
    if (!wanted.has(workerId)) return;
    const own = picked.get(workerId) ?? [];
    if (all.records[row] === own.length) own.push([]);
    if (all.lines[row] !== NO_LINE) own.at(-1)?.push(all.lines[row] as number);
    picked.set(workerId, own);
  });
  return picked;
}
