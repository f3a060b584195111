import { type Queryable, selectAll } from "../db/database.js";
import { NotFoundError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import type { Counts, Report } from "../reports/report.js";
import type { Run, RunStatus, SyncRun } from "./runs.js";

/** The shape that outside scripts rely on. */
export interface ListedRun {
  id: string;
  source: string;
  kind: SyncRun["kind"];
  status: RunStatus;
  /** These two are null for a pull until its fetch has ended. */
  file: string | null;
  sha256: string | null;
  actor: string;
  capturedAt: Date;
  effectiveAt: Date | null;
  startedAt: Date;
  finishedAt: Date | null;
  replayOf: string | null;
  rows: number | null;
  counts: Counts | null;
  error: string | null;
}

/** Any run. A decision or a timer has no file. */
export interface RunDetail extends Omit<ListedRun, "kind"> {
  kind: Run["kind"];
  /** Null until the run has ended, and if it failed. */
  report: Report | null;
}

type Stored<Shown> = Omit<Shown, "id" | "replayOf"> & { id: number; replayOf: number | null };

const COLUMNS = `
  runs.id, sources.name as source, kind, status, payloads.name as file, sha256, actor,
  runs.captured_at as "capturedAt", effective_at as "effectiveAt",
  started_at as "startedAt", finished_at as "finishedAt", replay_of as "replayOf",
  staging -> 'rows' as rows, report -> 'counts' as counts, error`;

/** Syncs only, the latest first. Decisions are in the audit trail. */
export async function listRuns(
  db: Queryable,
  tenantId: number,
  limit: number,
  before?: number,
): Promise<ListedRun[]> {
  const runs = await selectAll<Stored<ListedRun>>(
    db,
    `select ${COLUMNS}
     from runs
     join sources on sources.id = runs.source_id
     left join payloads on payloads.id = runs.payload_id
     where runs.tenant_id = $1 and kind in ('full', 'incremental') and ($3::bigint is null or runs.id < $3)
     order by runs.id desc
     limit $2`,
    [tenantId, limit, before],
  );
  return runs.map((run) => ({ ...run, ...idsOf(run) }));
}

export async function readRunDetail(db: Queryable, tenantId: number, id: number): Promise<RunDetail> {
  const [run] = await selectAll<Stored<RunDetail>>(
    db,
    `select ${COLUMNS}, report
     from runs
     join sources on sources.id = runs.source_id
     left join payloads on payloads.id = runs.payload_id
     where runs.tenant_id = $1 and runs.id = $2`,
    [tenantId, id],
  );
  if (run) return { ...run, ...idsOf(run) };
  throw new NotFoundError(`This tenant has no run ${formatId("run", id)}.`);
}

function idsOf({ id, replayOf }: Stored<object>): Pick<ListedRun, "id" | "replayOf"> {
  return { id: formatId("run", id), replayOf: replayOf === null ? null : formatId("run", replayOf) };
}
