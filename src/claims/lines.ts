import { type Queryable, selectAll, type Transaction } from "../db/database.js";
import { type PersonKey, personKey, workerIdOf } from "../verify/directory.js";
import { type Lines, pickLines } from "./collect.js";

/** For each of a worker's records, its lines in the latest file that listed them. */
export type LinesOf = (key: PersonKey) => number[][];

export async function saveLines(tx: Transaction, runId: number, lines: Lines): Promise<void> {
  await tx.query(
    `insert into run_lines (run_id, lines) values ($1, $2)
     on conflict (run_id) do update set lines = excluded.lines`,
    [runId, JSON.stringify(lines)],
  );
}

/** The lines of these workers, as of the published runs, and of `pendingRunId` if given. */
export async function loadLines(
  db: Queryable,
  tenantId: number,
  workers: readonly PersonKey[],
  pendingRunId?: number,
): Promise<LinesOf> {
  const runs = await selectAll<{ source: string; kind: string; lines: string }>(
    db,
    `select sources.name as source, runs.kind, run_lines.lines
     from run_lines
     join runs on runs.id = run_lines.run_id
     join sources on sources.id = runs.source_id
     where runs.tenant_id = $1 and (runs.status = 'published' or runs.id = $2)
     order by runs.captured_at desc, runs.id desc`,
    [tenantId, pendingRunId],
  );
  const wanted = new Set(workers.map(workerIdOf));
  const found = new Map<PersonKey, number[][]>();
  const completed = new Set<string>();
  for (const { source, kind, lines } of runs) {
    if (completed.has(source)) continue;
    if (kind === "full") completed.add(source);
    for (const [workerId, own] of pickLines(JSON.parse(lines), wanted)) {
      const key = personKey(source, workerId);
      if (!found.has(key)) found.set(key, own);
    }
  }
  return (key) => found.get(key) ?? [];
}

/** Everyone whom the source's published runs have listed since a moment, changed or not. */
export async function workersListedSince(
  db: Queryable,
  sourceId: number,
  moment: Date,
): Promise<Set<string>> {
  const runs = await selectAll<{ lines: string }>(
    db,
    `select lines
     from run_lines
     join runs on runs.id = run_lines.run_id
     where source_id = $1 and status = 'published' and captured_at > $2`,
    [sourceId, moment],
  );
  return new Set(runs.flatMap(({ lines }) => (JSON.parse(lines) as Lines).workerIds));
}

/** Keeps only the lines of runs under way, and of those published since the last complete one. */
export async function pruneLines(tx: Transaction, sourceId: number): Promise<void> {
  await tx.query(
    `delete from run_lines
     using runs as run
     where run.id = run_lines.run_id and run.source_id = $1 and run.status <> 'received'
       and (run.status <> 'published' or exists (
         select
         from runs as later
         where later.source_id = $1 and later.kind = 'full' and later.status = 'published'
           and (later.captured_at, later.id) > (run.captured_at, run.id)
       ))`,
    [sourceId],
  );
}
