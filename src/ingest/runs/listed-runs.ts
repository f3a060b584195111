import { type Queryable, selectAll } from "../../platform/db/database.js";
import { NotFoundError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import { explain, plainNotes } from "../../quarantine/reports/explanation.js";
import type { Counts, Report } from "../../quarantine/reports/report.js";
import type { Summary } from "../../quarantine/reports/summary.js";
import type { Run, RunStatus, SyncRun } from "./runs.js";

/** The shape that outside scripts rely on. */
export interface ListedRun {
  id: string;
  source: string;
  /** An undo is a decision. */
  kind: Run["kind"];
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
  /** The run that it takes back, and the undo that has taken it back. */
  undoOf: string | null;
  undoneBy: string | null;
  rows: number | null;
  counts: Counts | null;
  error: string | null;
  /** These three explain the error. */
  cause: string | null;
  remedy: string | null;
  setting: string | null;
}

/** Any run. A decision or a timer has no file. */
export interface RunDetail extends ListedRun {
  /** Null until the run has ended, and if it failed. */
  report: Report | null;
}

export interface RunSummary
  extends Omit<RunDetail, "report">,
    Pick<SyncRun, "dryRun" | "delivery" | "trigger" | "errorCode"> {
  /** When its payload had been read. */
  stagedAt: Date | null;
  summary: Summary | null;
  /** The finding that holds it, or held it. */
  heldBy: string | null;
  /** Its notes and those of its layout, in words for a screen. */
  plainNotes: string[];
}

type StoredSummary = Omit<RunSummary, "heldBy" | "plainNotes"> & { heldBy: number | null };

type Stored<Shown> = Omit<Shown, "id" | Link> & { id: number } & Record<Link, number | null>;
type Link = "replayOf" | "undoOf" | "undoneBy";

const COLUMNS = `
  runs.id, sources.name as source, kind, status, payloads.name as file, sha256, actor,
  runs.captured_at as "capturedAt", effective_at as "effectiveAt",
  started_at as "startedAt", finished_at as "finishedAt", replay_of as "replayOf",
  (request ->> 'undo')::integer as "undoOf", undone_by as "undoneBy",
  staging -> 'rows' as rows,
  summary -> 'counts' as counts, error`;

/** Syncs and undos, the latest first. Other decisions are in the audit trail. */
export async function listRuns(
  db: Queryable,
  tenantId: number,
  limit: number,
  before?: number,
  source?: string,
): Promise<ListedRun[]> {
  const runs = await selectAll<Stored<ListedRun>>(
    db,
    `select ${COLUMNS}
     from runs
     join sources on sources.id = runs.source_id
     left join payloads on payloads.id = runs.payload_id
     where runs.tenant_id = $1 and (kind in ('full', 'incremental') or undo_origin is not null)
       and ($3::bigint is null or runs.id < $3)
       and ($4::text is null or sources.name = $4)
     order by runs.id desc
     limit $2`,
    [tenantId, limit, before, source],
  );
  return runs.map((run) => ({ ...run, ...idsOf(run), ...explanationOf(run) }));
}

export function readRunDetail(db: Queryable, tenantId: number, id: number): Promise<RunDetail> {
  return readRun<RunDetail>(db, tenantId, id, "report");
}

export async function readRunSummary(db: Queryable, tenantId: number, id: number): Promise<RunSummary> {
  const { heldBy, ...run } = await readRun<StoredSummary>(
    db,
    tenantId,
    id,
    `dry_run as "dryRun", delivery, trigger, error_code as "errorCode", staged_at as "stagedAt", summary,
     (select number from findings where tenant_id = $1 and urgency = 0 and held_run_id = $2 limit 1) as "heldBy"`,
  );
  return {
    ...run,
    heldBy: heldBy === null ? null : formatId("finding", heldBy),
    plainNotes: run.summary ? plainNotes(run.summary) : [],
  };
}

async function readRun<Shown extends ListedRun>(
  db: Queryable,
  tenantId: number,
  id: number,
  moreColumns: string,
): Promise<Shown> {
  const [run] = await selectAll<Stored<Shown> & Pick<ListedRun, "error">>(
    db,
    `select ${COLUMNS}, ${moreColumns}
     from runs
     join sources on sources.id = runs.source_id
     left join payloads on payloads.id = runs.payload_id
     where runs.tenant_id = $1 and runs.id = $2`,
    [tenantId, id],
  );
  if (run) return { ...run, ...idsOf(run), ...explanationOf(run) } as unknown as Shown;
  throw new NotFoundError(`This tenant has no run ${formatId("run", id)}.`);
}

function explanationOf({ error }: Pick<ListedRun, "error">): Pick<ListedRun, "cause" | "remedy" | "setting"> {
  return error === null ? { cause: null, remedy: null, setting: null } : explain(error);
}

function idsOf({ id, replayOf, undoOf, undoneBy }: Stored<object>): Pick<ListedRun, "id" | Link> {
  const link = (other: number | null): string | null => (other === null ? null : formatId("run", other));
  return {
    id: formatId("run", id),
    replayOf: link(replayOf),
    undoOf: link(undoOf),
    undoneBy: link(undoneBy),
  };
}
