import type { WorkerRecord } from "../../../mappings/record.js";
import type { RosterRow } from "../../../mappings/roster.js";
import { groupBy } from "../../platform/lists.js";
import { type Claim, digestOfRow, standInId } from "../verify/claim.js";
import { personKey } from "../verify/directory.js";

/** Where a file's rows stand. Each list has an entry for each row: flat lists are cheap to store and read. */
export interface Lines {
  workerIds: string[];
  /** The row's digest, where the worker has several that differ. Otherwise 0. */
  records: (string | 0)[];
  lines: number[];
}

export interface RowLine {
  line: number;
  /** Only where the worker has several rows that differ. */
  digest?: string;
}

/** What a file lists of each worker. Rows that say the same count once. */
export function collectClaims(source: string, rows: readonly RosterRow[]): { claims: Claim[]; lines: Lines } {
  const claims: Claim[] = [];
  const lines: Lines = { workerIds: [], records: [], lines: [] };
  for (const [workerId, own] of groupBy(rows, ({ record }) => record.id ?? standInId(record))) {
    const distinct = own.length === 1 ? [own] : groupEqualRows(own);
    const records = distinct.map((equal) => equal[0]?.record as WorkerRecord);
    claims.push({ key: personKey(source, workerId), source, workerId, records, absent: false });
    for (const { line, record } of own) {
      lines.workerIds.push(workerId);
      lines.records.push(records.length > 1 ? digestOfRow(record) : 0);
      lines.lines.push(line);
    }
  }
  return { claims, lines };
}

function groupEqualRows(rows: RosterRow[]): RosterRow[][] {
  const groups = groupBy(rows, ({ record }) => JSON.stringify(record));
  return [...groups.keys()].sort().map((text) => groups.get(text) ?? []);
}

/** For each wanted worker, the lines of their rows. */
export function pickLines(all: Lines, wanted: ReadonlySet<string>): Map<string, RowLine[]> {
  const picked = new Map<string, RowLine[]>();
  all.workerIds.forEach((workerId, row) => {
    if (!wanted.has(workerId)) return;
    const own = picked.get(workerId) ?? [];
    own.push({ line: all.lines[row] as number, digest: all.records[row] || undefined });
    picked.set(workerId, own);
  });
  return picked;
}

/** The lines on which one of a worker's records stands. */
export function linesOfRecord(own: readonly RowLine[], record: WorkerRecord): number[] {
  const wanted = digestOfRow(record);
  return own.filter(({ digest = wanted }) => digest === wanted).map(({ line }) => line);
}
