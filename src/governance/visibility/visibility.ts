// The one rule of who sees whom. Every read that an employee may make goes by a `Visibility`.

import { listDirectMembers, listDirectTeams } from "../../directory/access/direct-teams.js";
import { readGraph } from "../../directory/graph/read.js";
import { nodesIn, textIn } from "../../directory/graph/record.js";
import { readStated } from "../../directory/graph/stated.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { timesOf } from "../../directory/people/as-of.js";
import { keepEmployed } from "../../directory/people/cards.js";
import { listChain, listMembershipsOf, membershipsUnder } from "../../directory/people/memberships.js";
import { listTeamsById } from "../../directory/teams/teams.js";
import { PERMISSIONS } from "../../platform/config/graph.js";
import { selectColumn } from "../../platform/db/database.js";

export interface Visibility {
  /** The reader, if they are an employee and not a viewer. Nothing that is dated ahead is for them. */
  employeeId?: string;
  /** Undefined if they may see everyone. */
  circle?: Circle;
}

/** People by UUID, teams by id, and projects by code. */
export type Circle = Record<"people" | "teams" | "projects", ReadonlySet<string>>;

export const FULL_SIGHT: Visibility = {};

const LEVELS = 2;

export function sees({ circle }: Visibility, personId: string | null): boolean {
  return !circle || circle.people.has(personId ?? "");
}

/** Take it at the present, whatever time is then read, so that the past shows nobody whom the present does not. */
export async function visibilityOfEmployee(present: AsOf, employeeId: string): Promise<Visibility> {
  if (await hasPermission(present, employeeId, PERMISSIONS.browse)) return { employeeId };

  const teams = await teamsAround(present, employeeId);
  const projects = await projectsAround(present, employeeId);
  const near = [employeeId, ...(await linesAround(present, employeeId)), ...teams.people, ...projects.people];
  const people = await keepEmployed(present, [...new Set(near)]);
  return {
    employeeId,
    circle: { people: new Set(people), teams: new Set(teams.ids), projects: new Set(projects.ids) },
  };
}

/** Only from a role that an admin has assigned: a feed or an operator can change a job code. */
export async function hasPermission(view: AsOf, personId: string, permission: string): Promise<boolean> {
  const assigned = (await readStated(view, "role_assignment", { subjects: [personId] })).filter(
    ({ isEnded }) => !isEnded,
  );
  if (assigned.length === 0) return false;
  const roles = await readStated(view, "role", { subjects: assigned.map(({ object }) => object) });
  return roles.some(({ attributes }) =>
    (attributes.permissions as string[] | undefined)?.includes(permission),
  );
}

/** Two levels up and down in each of their SAs, and one along dotted lines. */
async function linesAround(view: AsOf, personId: string): Promise<string[]> {
  const memberships = await listMembershipsOf(view, personId);
  const above: string[] = [];
  for (const membership of memberships)
    above.push(...(await listChain(view, membership, LEVELS + 1)).map((one) => one.personId));
  const below = await selectColumn<string>(
    view.tx,
    `with recursive below (person_id, sa_id, depth) as (
       select $3::uuid, unnest($4::integer[]), 0
       union all
       select report.person_id, report.sa_id, depth + 1
       from below, ${membershipsUnder("below.person_id")} as report
       where report.sa_id = below.sa_id and depth < ${LEVELS}
     )
     select person_id from below`,
    [...timesOf(view), personId, memberships.map(({ saId }) => saId)],
  );
  const leads = await readGraph(view, "dotted_line", { subjects: [personId] });
  const led = await readGraph(view, "dotted_line", { objects: [personId] });
  return [...above, ...below, ...leads.map(({ object }) => object), ...led.map(({ subject }) => subject)];
}

interface Around {
  ids: string[];
  people: string[];
}

/** Inherited membership does not count, or it would show a manager all of every team below them. */
async function teamsAround(view: AsOf, personId: string): Promise<Around> {
  const teams = await listTeamsById(view.tx, view.tenantId, await listDirectTeams(view, personId));
  const ids = teams.map(({ id }) => String(id));
  let people = (await readGraph(view, "team", { subjects: ids })).flatMap(
    (team) => textIn(team, "owner") ?? [],
  );
  for (const team of teams) people = people.concat(await listDirectMembers(view, team));
  return { ids, people };
}

async function projectsAround(view: AsOf, personId: string): Promise<Around> {
  const ids = (await readGraph(view, "project_membership", { subjects: [personId] })).map(
    ({ object }) => object,
  );
  if (ids.length === 0) return { ids, people: [] };
  const members = await readGraph(view, "project_membership", { objects: ids });
  const projects = await readGraph(view, "project", { subjects: ids });
  return { ids, people: [...members, ...projects].flatMap((record) => nodesIn(record, "person")) };
}
