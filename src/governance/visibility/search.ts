import { readGraph } from "../../directory/graph/read.js";
import type { GraphNode } from "../../directory/graph/show.js";
import { showRecords } from "../../directory/graph/show.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { isSeen, timesOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { readCards } from "../../directory/people/cards.js";
import { findMemberships } from "../../directory/people/memberships.js";
import type { Match } from "../../directory/people/search.js";
import { searchPeople } from "../../directory/people/search.js";
import { SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import { selectAll } from "../../platform/db/database.js";
import { inForce } from "../../platform/db/instants.js";
import { searchPattern } from "../../platform/db/search-pattern.js";
import { groupBy } from "../../platform/lists.js";
import type { Visibility } from "./visibility.js";
import { sees } from "./visibility.js";

export interface MatchInContext extends Match {
  manager: Card | null;
  /** Their names. */
  projects: string[];
}

export interface EntityMatch extends Pick<GraphNode, "ref" | "name"> {
  type: "team" | "role" | "project" | "org_unit";
}

export interface SearchResult {
  items: MatchInContext[];
  entities: EntityMatch[];
}

export async function search(
  view: AsOf,
  text: string,
  limit: number,
  visibility: Visibility,
): Promise<SearchResult> {
  const matches = await searchPeople(view, { text, limit, among: visibility.circle?.people });
  return {
    items: await withContext(view, matches, visibility),
    entities: visibility.employeeId ? [] : await searchEntities(view, text, limit),
  };
}

async function withContext(view: AsOf, matches: Match[], visibility: Visibility): Promise<MatchInContext[]> {
  if (matches.length === 0) return [];
  const ids = matches.map(({ personId }) => personId);
  const memberships = await findMemberships(view, ids);
  const managerIds = [...memberships.values()].flatMap(({ managerId }) =>
    managerId && sees(visibility, managerId) ? managerId : [],
  );
  const managers = await readCards(view, managerIds);
  const inProjects = (await readGraph(view, "project_membership", { subjects: ids })).filter(
    ({ object }) => visibility.circle?.projects.has(object) ?? true,
  );
  const projects = groupBy(await showRecords(view, inProjects), ({ subject }) => subject.person?.personId);
  return matches.map((match) => ({
    ...match,
    manager: managers.get(memberships.get(match.personId)?.managerId ?? "") ?? null,
    projects: (projects.get(match.personId) ?? []).flatMap(({ object }) => object?.name ?? []),
  }));
}

/** Teams, and the roles, projects and org units of which anything is stated by hand. */
function searchEntities(view: AsOf, text: string, limit: number): Promise<EntityMatch[]> {
  return selectAll<EntityMatch>(
    view.tx,
    `select type, ref, name
     from (
       select type, subject collate "default" as ref, coalesce(attributes ->> 'name', subject collate "default") as name
       from graph_versions as version
       where tenant_id = $3 and type in ('role', 'project', 'org_unit') and ${isSeen("version")}
       union all
       select 'team', case sources.name when '${SYSTEM_SOURCE}' then 'department' else sources.name end || ':' || called.name, called.name
       from sources
       join teams on teams.source_id = sources.id
       join team_names as called on called.team_id = teams.id and ${inForce("called", "least($1, $2)")}
       where sources.tenant_id = $3
     ) as entity
     where case type when 'team' then name else ref || ' ' || name end ~ all ($4)
     order by name, type
     limit $5`,
    [...timesOf(view), view.tenantId, text.split(/\s+/).map(searchPattern), limit],
  );
}
