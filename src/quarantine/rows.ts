import type { WorkerRecord } from "../../mappings/record.js";
import { loadLines } from "../claims/lines.js";
import { loadClaimsInForce } from "../claims/store.js";
import type { Queryable } from "../db/database.js";
import { listSources } from "../tenants/sources.js";
import { type PersonKey, personKey, sourceOf, workerIdOf } from "../verify/directory.js";

export interface SourceRow {
  source: string;
  /** Empty when the latest file does not list the worker. */
  lines: number[];
  record: WorkerRecord;
}

/** What the sources last said of these workers. */
export async function readSourceRows(
  db: Queryable,
  tenantId: number,
  workers: PersonKey[],
): Promise<SourceRow[]> {
  const linesOf = await loadLines(db, tenantId, workers);
  const rows: SourceRow[] = [];
  for (const source of await listSources(db, tenantId)) {
    const workerIds = workers.filter((key) => sourceOf(key) === source.name).map(workerIdOf);
    for (const { workerId, records } of await loadClaimsInForce(db, source, workerIds)) {
      const lines = linesOf(personKey(source.name, workerId));
      records.forEach((record, index) => {
        rows.push({ source: source.name, lines: lines[index] ?? [], record });
      });
    }
  }
  return rows.sort((a, b) => (a.lines[0] ?? 0) - (b.lines[0] ?? 0));
}
