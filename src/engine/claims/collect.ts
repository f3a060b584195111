import type { WorkerRecord } from "../../../mappings/record.js";
import type { RosterRow } from "../../../mappings/roster.js";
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

export interface Collected {
  claims: Claim[];
  /** The index of each worker id's claim. */
  places: ReadonlyMap<string, number>;
  lines: Lines;
}

/** What a file lists of each worker. Rows that say the same count once. */
export function collectClaims(source: string, rows: readonly RosterRow[]): Collected {
  const claims: Claim[] = [];
  const places = new Map<string, number>();
  const repeated = new Set<Claim>();
  const claimOfRow = rows.map(({ record }): Claim => {
    const workerId = record.id ?? standInId(record);
    const place = places.get(workerId);
    if (place === undefined) {
      const claim = { key: personKey(source, workerId), source, workerId, records: [record], absent: false };
      places.set(workerId, claims.push(claim) - 1);
      return claim;
    }
    const claim = claims[place] as Claim;
    claim.records.push(record);
    repeated.add(claim);
    return claim;
  });
  for (const claim of repeated) claim.records = distinctRecords(claim.records);

  const hasSeveral = (row: number): boolean => claimOfRow[row]?.records.length !== 1;
  const lines: Lines = {
    workerIds: claimOfRow.map(({ workerId }) => workerId),
    records: rows.map(({ record }, row) => (hasSeveral(row) ? digestOfRow(record) : 0)),
    lines: rows.map(({ line }) => line),
  };
  return { claims, places, lines };
}

/** In an order that does not depend on the file's. */
function distinctRecords(records: WorkerRecord[]): WorkerRecord[] {
  const byText = new Map(records.map((record) => [JSON.stringify(record), record]));
  return [...byText.keys()].sort().map((text) => byText.get(text) as WorkerRecord);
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
