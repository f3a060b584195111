import { type Feed, listFeeds } from "../../directory/tenants/listed-sources.js";
import { type Queryable, selectOne } from "../../platform/db/database.js";
import { formatId } from "../../platform/ids.js";
import type { RunStatus } from "../runs/runs.js";

/** The shape that outside scripts rely on. */
export interface ListedSource extends Omit<Feed, "id"> {
  /** Of the sync that ended last. */
  lastResult: { status: RunStatus; at: Date; runId: string; error: string | null } | null;
  /** In the past while a sync is owed. */
  nextRun: Date | null;
}

interface Times {
  runId: number | null;
  status: RunStatus;
  at: Date;
  error: string | null;
  nextRun: Date | null;
}

export async function listSourcesWithRuns(db: Queryable, tenantId: number): Promise<ListedSource[]> {
  const listed: ListedSource[] = [];
  for (const { id, ...feed } of await listFeeds(db, tenantId)) {
    const { runId, status, at, error, nextRun } = await readTimes(db, id);
    const lastResult = runId === null ? null : { status, at, runId: formatId("run", runId), error };
    listed.push({ ...feed, lastResult, nextRun });
  }
  return listed;
}

function readTimes(db: Queryable, sourceId: number): Promise<Times> {
  return selectOne<Times>(
    db,
    `select last.id as "runId", status, finished_at as at, error,
            least(full_due_at, incremental_due_at) as "nextRun"
     from sources
     left join schedules on source_id = sources.id
     left join (
       select id, status, finished_at, error
       from runs
       where source_id = $1 and finished_at is not null
       order by finished_at desc
       limit 1
     ) last on true
     where sources.id = $1`,
    [sourceId],
  );
}
