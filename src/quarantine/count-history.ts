import { type Queryable, selectAll, type Transaction } from "../platform/db/database.js";
import { URGENCY } from "./findings.js";

export interface CountsAt {
  at: Date;
  members: number;
  errors: number;
  warnings: number;
}

const DAYS_SHOWN = 90;
const POINTS = 60;

/** Call it under the tenant's lock, once a run has written all else. Unchanged counts add no row. */
export async function noteCounts(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query(
    `insert into count_history (tenant_id, at, members, errors, warnings)
     select $1, clock_timestamp(), *
     from (
       select (select (tally ->> 'published')::integer from tenants where id = $1) as members,
              count(*) filter (where urgency < $2), count(*) filter (where urgency = $2)
       from findings
       where tenant_id = $1 and state = 'open'
       except (
         select members, errors, warnings
         from count_history
         where tenant_id = $1
         order by at desc
         limit 1
       )
     ) as changed
     where members is not null`,
    [tenantId, URGENCY.warning],
  );
}

/** The counts at even steps until now, from the first that is known or from 90 days ago. */
export function readTrend(db: Queryable, tenantId: number): Promise<CountsAt[]> {
  return selectAll<CountsAt>(
    db,
    `select step.at, members, errors, warnings
     from (
       select greatest(min(at), now() - make_interval(days => $2)) as start
       from count_history
       where tenant_id = $1
     ) as span
     cross join lateral (
       select start + (now() - start) * (number / $3::float8) as at
       from generate_series(0, $3::integer) as number
     ) as step
     cross join lateral (
       select *
       from count_history
       where tenant_id = $1 and at <= step.at
       order by at desc
       limit 1
     ) as latest
     order by step.at`,
    [tenantId, DAYS_SHOWN, POINTS],
  );
}
