// What the graph still owes: a check, and the events of what has changed or come due.

import type { RecordType } from "../../platform/config/graph.js";
import type { Queryable, Transaction } from "../../platform/db/database.js";
import { selectAll, selectOne } from "../../platform/db/database.js";
import type { Instant } from "../../platform/time/instant.js";

export async function markGraphUnchecked(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query("update tenants set is_graph_checked = false where id = $1 and is_graph_checked", [
    tenantId,
  ]);
}

/** For a feed's change that makes a finding only together with something of these types that was stated by hand. */
export async function markIfStated(tx: Transaction, tenantId: number, types: RecordType[]): Promise<void> {
  await tx.query(
    `update tenants
     set is_graph_checked = false
     where id = $1 and exists (select from graph_versions where tenant_id = $1 and type = any ($2) and recorded_to is null)`,
    [tenantId, types],
  );
}

/** Tells whether a check was owed. */
export async function takeGraphCheck(tx: Transaction, tenantId: number): Promise<boolean> {
  const sql = "update tenants set is_graph_checked = true where id = $1 and not is_graph_checked";
  return (await tx.query(sql, [tenantId])).rowCount === 1;
}

/** Whether a finding of the graph can turn on one of these people: an owner, or the holder of a position by hand. */
export async function bearsOnGraph(tx: Transaction, tenantId: number, people: string[]): Promise<boolean> {
  const found = await selectAll(
    tx,
    `with alias as (select array(select unnest(aliases_of(id)) from unnest($2::uuid[]) as id) as ids)
     select from alias, teams where owner_id = any (ids)
     union all
     select
     from alias, graph_versions
     where tenant_id = $1 and recorded_to is null and type in ('team', 'position')
       and array[subject collate "default", attributes ->> 'owner'] && ids::text[]
     limit 1`,
    [tenantId, people],
  );
  return found.length > 0;
}

/** When a record next starts or ends, or a team membership does, that no event has told of. */
export async function findNextGraphChange(db: Queryable, tenantId: number): Promise<Instant> {
  const { next } = await selectOne<{ next: Instant }>(
    db,
    `select instant_of(min(moment)) as next
     from (
       select moment
       from graph_versions, unnest(array[valid_from, valid_to]) as moment
       where tenant_id = $1 and recorded_to is null and moment > (select graph_told_valid from tenants where id = $1)
       union all
       select valid_to
       from team_entries
       where valid_to is not null and recorded_to is null and (select tenant_id from runs where id = run_id) = $1
     ) as coming`,
    [tenantId],
  );
  return next;
}
