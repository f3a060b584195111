import { type Queryable, selectAll } from "../db/database.js";
import { URGENCY } from "../quarantine/findings.js";
import { formatId } from "../reports/ids.js";
import { type ListedSource, listSourcesWithRuns } from "../schedules/source-list.js";
import { IS_A_TRY, SILENCE, STANDING_FAILURE } from "./conditions.js";

export const HEALTHS = ["paused", "failing", "held", "quiet", "new", "healthy"] as const;

export interface SourceHealth extends Omit<ListedSource, "lastResult"> {
  /** The first of them that is so. */
  health: (typeof HEALTHS)[number];
  /** When the last sync that counts ended. A replay does not, nor a dry run that somebody asked for. */
  lastRunAt: Date | null;
  failure: { runId: string; error: string } | null;
  /** The finding that holds one of its runs. */
  heldBy: string | null;
}

interface Signs {
  name: string;
  lastRunAt: Date | null;
  failedRun: number | null;
  error: string;
  finding: number | null;
  isQuiet: boolean;
}

export async function listSourceHealth(db: Queryable, tenantId: number): Promise<SourceHealth[]> {
  const sources = await listSourcesWithRuns(db, tenantId);
  const signs = await selectAll<Signs>(
    db,
    `select name, failure.id as "failedRun", failure.error, exists (${SILENCE}) as "isQuiet",
            (select max(finished_at) from runs where source_id = sources.id and ${IS_A_TRY}) as "lastRunAt",
            (select min(number)
             from findings
             join runs on runs.id = held_run_id
             where findings.tenant_id = $1 and state = 'open' and urgency = ${URGENCY.heldRun}
               and source_id = sources.id) as finding
     from sources
     left join lateral (${STANDING_FAILURE}) failure on true
     where tenant_id = $1 and name = any ($2)`,
    [tenantId, sources.map(({ name }) => name)],
  );
  return sources.map(({ lastResult, ...source }) => {
    const own = signs.find(({ name }) => name === source.name) as Signs;
    return {
      ...source,
      health: source.mode === "paused" ? "paused" : healthOf(own),
      lastRunAt: own.lastRunAt,
      failure: own.failedRun === null ? null : { runId: formatId("run", own.failedRun), error: own.error },
      heldBy: own.finding === null ? null : formatId("finding", own.finding),
    };
  });
}

function healthOf({ failedRun, finding, isQuiet, lastRunAt }: Signs): SourceHealth["health"] {
  if (failedRun !== null) return "failing";
  if (finding !== null) return "held";
  if (isQuiet) return "quiet";
  return lastRunAt ? "healthy" : "new";
}
