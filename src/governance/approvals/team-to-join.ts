import { listExcluded } from "../../directory/access/direct.js";
import { reachesTeam } from "../../directory/access/reach.js";
import { type AsOf, teamTimeOf } from "../../directory/people/as-of.js";
import { listMembershipsOf } from "../../directory/people/memberships.js";
import { listGrants } from "../../directory/teams/manual.js";
import { listTeamsWith } from "../../directory/teams/teams.js";
import type { Approval, RequestedTeam } from "./approvals.js";

/**
 * The team that a request for a resource asks to join: one that has the resource, in an SA of the requester's.
 * Of several it is the preferred one, or else the one that gives them the least besides.
 */
export async function findTeamToJoin(
  view: AsOf,
  personId: string,
  resource: string,
  preferredId?: number,
): Promise<RequestedTeam | null> {
  const at = teamTimeOf(view);
  const memberships = (await listMembershipsOf(view, personId)).filter(
    ({ home, suspended }) => home || !suspended,
  );
  const ranked: { team: RequestedTeam; isReached: boolean }[] = [];
  for (const stored of await listTeamsWith(view.tx, view.tenantId, resource, at)) {
    const { id, name, saId } = stored;
    if (!memberships.some((membership) => membership.saId === saId)) continue;
    const isExcluded = (await listExcluded(view, stored)).includes(personId);
    const team = { id, name, resources: await listGrants(view.tx, id, at), isExcluded };
    if (id === preferredId) return team;
    ranked.push({ team, isReached: await reachesTeam(view, stored, personId) });
  }
  ranked.sort(
    (a, b) =>
      Number(b.isReached) - Number(a.isReached) ||
      Number(a.team.isExcluded) - Number(b.team.isExcluded) ||
      a.team.resources.length - b.team.resources.length,
  );
  return ranked[0]?.team ?? null;
}

/** Gives a pending request the team that its approval would now add the requester to. */
export async function withTeamToJoin(view: AsOf, approval: Approval): Promise<Approval> {
  const { status, requester, resource, team } = approval;
  if (status !== "PENDING_APPROVAL" || resource === null) return approval;
  return { ...approval, team: await findTeamToJoin(view, requester.personId, resource, team?.id) };
}

export async function withTeamsToJoin(view: AsOf, approvals: readonly Approval[]): Promise<Approval[]> {
  const shown: Approval[] = [];
  for (const approval of approvals) shown.push(await withTeamToJoin(view, approval));
  return shown;
}
