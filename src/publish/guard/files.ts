// Two signs of a wrong file that no count of its changes would show.

import { findLines } from "../../directory/claims/lines.js";
import type { SyncRun } from "../../ingest/runs/runs.js";
import { findLastCompleteRun } from "../../ingest/runs/supersession.js";
import { type Queryable, selectColumn } from "../../platform/db/database.js";

/** The worker ids at the end of the source's last complete file that are all among those now absent. */
export async function findLostLastRows(
  db: Queryable,
  run: SyncRun,
  absent: ReadonlySet<string>,
): Promise<string[]> {
  const last = await findLastCompleteRun(db, run.sourceId);
  const rows = last?.delivery === "file" ? await findLines(db, last.id) : undefined;
  if (!rows) return [];

  const firstLines = new Map<string, number>();
  rows.workerIds.forEach((workerId, row) => {
    const line = rows.lines[row] as number;
    if (line < (firstLines.get(workerId) ?? Number.POSITIVE_INFINITY)) firstLines.set(workerId, line);
  });
  let lastKept = 0;
  for (const [workerId, line] of firstLines) if (!absent.has(workerId) && line > lastKept) lastKept = line;
  return [...absent].filter((workerId) => (firstLines.get(workerId) ?? 0) > lastKept);
}

/** For a file that was taken from a drop folder: the latest earlier run that had the same bytes. */
export async function findRunOfSameFile(db: Queryable, run: SyncRun): Promise<number | undefined> {
  const [id] = await selectColumn<number>(
    db,
    `select older.id
     from runs as own
     join payloads as file on file.id = own.payload_id
     join runs as older on older.source_id = own.source_id and older.captured_at <= own.captured_at
     join payloads as older_file on older_file.id = older.payload_id
     where own.id = $1 and own.delivery = 'file' and own.cursor is not null
       and older.id < own.id and not older.dry_run and older.status <> 'failed' and older_file.sha256 = file.sha256
     order by older.status = 'published' desc, older.id desc
     limit 1`,
    [run.id],
  );
  return id;
}
