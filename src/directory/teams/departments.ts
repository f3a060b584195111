import type { Revision } from "../../engine/history/revision.js";
import { type Directory, type PersonValues, SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import type { Queryable, Transaction } from "../../platform/db/database.js";
import { selectTuples } from "../../platform/db/database.js";
import { compareText } from "../../platform/lists.js";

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

/**
 * Gives a department's team its home, once the department has people outside the branch: the SA with the most
 * of them. It stays in the branch if some are there, or if it is in use, since a move could then give access.
 */
export async function homeDepartments(
  tx: Transaction,
  tenantId: number,
  directory: Directory,
): Promise<void> {
  const homes = largestHomes(directory);
  if (homes.size === 0) return;
  await tx.query(
    `update teams
     set sa_id = case
       when exists (select from team_grants where team_id = teams.id)
         or exists (select from team_entries where team_id = teams.id)
         or exists (
           select
           from person_versions as version
           cross join lateral (
             select
             from membership_versions
             where sa_id = branch.id and person_id = version.person_id and home and not suspended
               and valid_to is null and recorded_to is null
             offset 0
           ) as membership
           where department = teams.provider_id and tenant_id + 0 = $1 and valid_to is null and recorded_to is null
           offset 0
         )
       then branch.id
       else home.id
     end
     from unnest($2::text[], $3::text[]) as largest (department, sa)
     join accounts as home on home.tenant_id = $1 and home.name = largest.sa
     join accounts as branch on branch.tenant_id = $1 and branch.parent_id = 0
     where teams.source_id = (select id from sources where tenant_id = $1 and name = '${SYSTEM_SOURCE}')
       and teams.provider_id = largest.department and teams.sa_id is null`,
    [tenantId, [...homes.keys()], [...homes.values()]],
  );
}

/** By department, of the SAs other than the branch. A tie goes to the first by name. */
function largestHomes({ branch, accounts, people }: Directory): Map<string, string> {
  const homes = new Map<string, string>();
  const most = new Map<string, number>();
  for (const sa of [...accounts.keys()].filter((name) => name !== branch).sort(compareText)) {
    const counts = new Map<string, number>();
    for (const [key, { home }] of accounts.get(sa)?.members ?? []) {
      const department = home && people.get(key)?.department;
      if (department) counts.set(department, (counts.get(department) ?? 0) + 1);
    }
    for (const [department, count] of counts) {
      if (count <= (most.get(department) ?? 0)) continue;
      most.set(department, count);
      homes.set(department, sa);
    }
  }
  return homes;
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
