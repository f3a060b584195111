import type { Queryable, Transaction } from "../db/database.js";
import { selectTuples } from "../db/database.js";
import type { Revision } from "../history/revision.js";
import { type PersonValues, SYSTEM_SOURCE } from "../verify/directory.js";

/**
 * Makes a team of each department that is new, and tells whether there was one. Who is in it follows from
 * people's records, and is not stored.
 */
export async function addDepartments(
  tx: Transaction,
  tenantId: number,
  { added }: Revision<PersonValues>,
): Promise<boolean> {
  const names = new Set<string>();
  for (const spans of added.values()) {
    for (const { value } of spans) if (value.department) names.add(value.department);
  }
  if (names.size === 0) return false;
  const { rowCount } = await tx.query(
    `with team as (
       insert into teams (source_id, provider_id, name)
       select sources.id, department, department
       from sources, unnest($2::text[]) as department
       where sources.tenant_id = $1 and sources.name = '${SYSTEM_SOURCE}'
         and not exists (select from teams where source_id = sources.id and provider_id = department)
       returning id, name
     )
     insert into team_names (team_id, name, recorded_from)
     select id, name, '-infinity' from team`,
    [tenantId, [...names]],
  );
  return rowCount !== 0;
}

/** The id of each one's team, by its name. */
export async function findDepartmentTeams(
  db: Queryable,
  tenantId: number,
  names: string[],
): Promise<Map<string, number>> {
  const teams = await selectTuples<[string, number]>(
    db,
    `select provider_id, teams.id
     from teams
     join sources on sources.id = teams.source_id and sources.tenant_id = $1 and sources.name = '${SYSTEM_SOURCE}'
     where provider_id = any ($2)`,
    [tenantId, [...new Set(names)]],
  );
  return new Map(teams);
}
