import { MODE, type Mode } from "../../directory/tenants/modes.js";
import { BUILT_IN_SOURCES } from "../../directory/tenants/sources.js";
import { ERROR_CODES } from "../../engine/verify/finding.js";
import { type Queryable, selectAll } from "../../platform/db/database.js";
import { BLOCKAGE } from "./blocked.js";

// In both queries, a null tenant stands for all.

interface OfSource {
  tenant: string;
  source: string;
}

export interface RunCount extends OfSource {
  status: string;
  count: number;
}

/** Times are in seconds. */
export interface SourceFigures extends OfSource {
  mode: Mode;
  lag: number;
  /** Null until a run is published. */
  sinceSuccess: number | null;
  errors: number;
  warnings: number;
  /** 1 or 0. */
  blocked: number;
}

export function countRuns(db: Queryable, tenantId: number | null): Promise<RunCount[]> {
  return selectAll<RunCount>(
    db,
    `select t.name as tenant, s.name as source, r.status, count(*)
     from runs r
     join sources s on s.id = r.source_id
     join tenants t on t.id = r.tenant_id
     where t.id = coalesce($1, t.id) and r.kind in ('full', 'incremental')
     group by t.name, s.name, r.status`,
    [tenantId],
  );
}

/** A finding counts for each source whose rows it is about, or whose run it holds. */
export function readSourceFigures(db: Queryable, tenantId: number | null): Promise<SourceFigures[]> {
  return selectAll<SourceFigures>(
    db,
    `select t.name as tenant, sources.name as source, ${MODE} as mode, errors, warnings,
            exists (${BLOCKAGE})::integer as blocked,
            coalesce(extract(epoch from clock_timestamp() - oldest_at)::float8, 0) as lag,
            extract(epoch from clock_timestamp() - succeeded_at)::float8 as "sinceSuccess"
     from sources
     join tenants t on t.id = sources.tenant_id
     left join (
       select source_id,
              min(started_at) filter (where status = 'received') as waiting_since,
              max(finished_at) filter (where status = 'published') as succeeded_at
       from runs
       where tenant_id = coalesce($1, tenant_id)
       group by source_id
     ) times on times.source_id = sources.id
     cross join least(
       waiting_since,
       (select min(at) from pushes where source_id = sources.id and not (previewed and ${MODE} = 'dry_run')),
       (select min(received_at) from webhooks where source_id = sources.id and run_id is null)
     ) as oldest_at
     cross join lateral (
       select count(*) filter (where code = any ($2)) as errors,
              count(*) filter (where code <> all ($2)) as warnings
       from findings f
       left join runs held on held.id = f.held_run_id
       where f.tenant_id = t.id and f.state = 'open' and f.listed_from <= now()
         and (held.source_id = sources.id
              or f.details -> 'files' @> jsonb_build_array(jsonb_build_object('source', sources.name)))
     ) open_findings
     where t.id = coalesce($1, t.id) and sources.name <> all ($3) and sources.removed_at is null`,
    [tenantId, ERROR_CODES, BUILT_IN_SOURCES],
  );
}
