import { bySubject, textIn } from "../../directory/graph/record.js";
import { readStated } from "../../directory/graph/stated.js";
import { type AsOf, teamTimeOf, timesOf } from "../../directory/people/as-of.js";
import { type Card, readCards } from "../../directory/people/cards.js";
import type { Route } from "../../directory/requests/operations.js";
import { listGrants } from "../../directory/teams/manual.js";
import { listTeamsById } from "../../directory/teams/teams.js";
import { type Batch, eventOf, idsOf, type Publication } from "../../outbound/events/append.js";
import type { Transaction } from "../../platform/db/database.js";
import { selectAll, selectOne } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { NotFoundError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import type { Instant } from "../../platform/time/instant.js";
import type { Routing } from "./router.js";
import { Router } from "./router.js";
import type { RequestRouting, RoutedRequest } from "./routes.js";
import { routeRequest } from "./routes.js";

export const APPROVAL_STATUSES = [
  "PENDING_APPROVAL",
  "APPROVED",
  "REJECTED",
  "REVOKED",
  "CANCELLED",
] as const;

export type ApprovalStatus = (typeof APPROVAL_STATUSES)[number];

/** The team that a request for a resource adds its requester to. */
export interface RequestedTeam {
  id: number;
  name: string;
  /** All that its members reach. */
  resources: string[];
  /** Only of a pending request: the requester is excluded from it, and the approval would lift that while it stands. */
  isExcluded?: boolean;
}

export interface Approval {
  id: string;
  status: ApprovalStatus;
  action: string;
  resource: string | null;
  /** Null if no team that they can join has the resource. */
  team: RequestedTeam | null;
  /** The role that it asks for, and until when. */
  role: string | null;
  roleName: string | null;
  until: Date | null;
  route: Route;
  requester: Card;
  /** Who is to decide it, or who did. Null if no rule asked for a decision, or there is nobody to take it. */
  approver: Card | null;
  /** All who may now decide it, or take it back. */
  deciderIds: string[];
  escalations: number;
  submittedAt: Date;
  decidedAt: Date | null;
  comment: string | null;
  /** It is cancelled because its requester withdrew it, and not because they left. */
  isWithdrawn: boolean;
}

export interface ApprovalFilter {
  id?: number;
  status?: ApprovalStatus;
  /** Only those that this person has asked for, may decide, or has decided. */
  personId?: string;
}

export interface StoredApproval
  extends Omit<Approval, "id" | "requester" | "approver" | "deciderIds" | "team" | "roleName">,
    RoutedRequest {
  id: number;
  teamId: number | null;
  /** Until the workflow or a publication has seen that the requester has left, it is pending here. */
  storedStatus: ApprovalStatus;
  decidedBy: string | null;
  routedTo: string | null;
  routedAt: Instant;
}

export function loadApprovals(
  view: AsOf,
  filter: ApprovalFilter & { watching?: string[]; asStored?: boolean },
  { limit, before }: { limit?: number; before?: number } = {},
): Promise<StoredApproval[]> {
  return selectAll<StoredApproval>(
    view.tx,
    `select *
     from (
       select id, action, resource, role, role_until as until, route, comment, escalations,
              team_id as "teamId", is_withdrawn as "isWithdrawn",
              submitted_at as "submittedAt", decided_at as "decidedAt", instant_of(routed_at) as "routedAt",
              person_of(requester_id) as "requesterId", person_of(decided_by) as "decidedBy",
              routed_to as "routedTo", first_id as "firstId", status as "storedStatus",
              case when status = 'PENDING_APPROVAL' and has_left_since($3, requester_id, submitted_at, $1, $2)
                then 'CANCELLED' else status
              end as status
       from approvals
       where tenant_id = $3 and ($4::integer is null or id = $4) and ($7::integer is null or id < $7)
         and ($5::text is null or status in ($5, 'PENDING_APPROVAL'))
         and ($6::uuid is null or $6 in (person_of(requester_id), person_of(decided_by))
           or (status = 'PENDING_APPROVAL' and $6 = any (deciders)))
         and ($9::uuid[] is null or watched && $9)
     ) as approval
     where $5::text is null or $5 = case when $10 then "storedStatus" else status end
     order by id desc
     limit $8`,
    [
      ...timesOf(view),
      view.tenantId,
      filter.id,
      filter.status,
      filter.personId,
      before,
      limit,
      filter.watching,
      filter.asStored,
    ],
  );
}

/** The latest first. Status and approver follow the tree at once, so no reader waits for the workflow. */
export async function listApprovals(
  view: AsOf,
  filter: ApprovalFilter,
  page?: { limit?: number; before?: number },
): Promise<Approval[]> {
  return showApprovals(view, await loadApprovals(view, filter, page));
}

async function showApprovals(view: AsOf, stored: readonly StoredApproval[]): Promise<Approval[]> {
  const router = new Router(view);
  await router.prepare(stored.map(({ requesterId }) => requesterId));
  const routed: (StoredApproval & Pick<Routing, "approverId" | "deciders">)[] = [];
  for (const one of stored) {
    const routing = await routeRequest(router, one);
    const isPending = one.status === "PENDING_APPROVAL";
    const deciders = isPending || one.status === "APPROVED" ? routing.deciders : [];
    routed.push(isPending ? { ...one, ...routing } : { ...one, approverId: one.decidedBy, deciders });
  }

  const cards = await readCards(
    view,
    routed.flatMap(({ requesterId, approverId }) => [requesterId, approverId ?? requesterId]),
  );
  const teams = await readRequestedTeams(view, stored);
  const codes = stored.flatMap(({ role }) => role ?? []);
  const roles = bySubject(codes.length > 0 ? await readStated(view, "role", { subjects: codes }) : []);
  return routed.map((one) => {
    return {
      id: formatId("approval", one.id),
      status: one.status,
      action: one.action,
      resource: one.resource,
      team: teams.get(one.teamId) ?? null,
      role: one.role,
      roleName: one.role && (textIn(roles.get(one.role), "name") ?? one.role),
      until: one.until,
      route: one.route,
      escalations: one.escalations,
      submittedAt: one.submittedAt,
      decidedAt: one.decidedAt,
      comment: one.comment,
      isWithdrawn: one.isWithdrawn,
      requester: cards.get(one.requesterId) as Card,
      approver: cards.get(one.approverId ?? "") ?? null,
      deciderIds: one.deciders,
    };
  });
}

/** A team that has been deleted is left out. */
async function readRequestedTeams(
  view: AsOf,
  stored: readonly StoredApproval[],
): Promise<Map<number | null, RequestedTeam>> {
  const ids = stored.flatMap(({ teamId }) => teamId ?? []);
  const teams = new Map<number | null, RequestedTeam>();
  for (const { id, name } of ids.length > 0 ? await listTeamsById(view.tx, view.tenantId, ids) : [])
    teams.set(id, { id, name, resources: await listGrants(view.tx, id, teamTimeOf(view)) });
  return teams;
}

export async function requireApproval(view: AsOf, id: number, personId?: string): Promise<Approval> {
  const [approval] = await listApprovals(view, { id });
  const parties = approval
    ? [approval.requester.personId, approval.approver?.personId, ...approval.deciderIds]
    : [];
  if (approval && (!personId || parties.includes(personId))) return approval;
  throw new NotFoundError(
    `There is no approval ${formatId("approval", id)}. \`orgline approval list\` lists them.`,
  );
}

export interface NewApproval extends Pick<RoutedRequest, "requesterId" | "route" | "role"> {
  action: string;
  resource?: string;
  teamId?: number;
  until: Instant;
}

/** With no routing, no rule asks for a decision. */
export async function insertApproval(
  publication: Publication,
  request: NewApproval,
  routing?: RequestRouting,
): Promise<number> {
  const { tx, tenant, runId } = publication;
  const { requesterId, action, resource, route, role, until } = request;
  const status: ApprovalStatus = routing ? "PENDING_APPROVAL" : "APPROVED";
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into approvals (
       tenant_id, run_id, submitted_at, requester_id, action, resource, route, role, role_until, status, team_id
     )
     values ($1, $2, $3, $4, $5, $6, $7, $8, nullif($9::timestamptz, 'infinity'), $10, $11)
     returning id`,
    [
      tenant.id,
      runId,
      tenant.recordedAt,
      requesterId,
      action,
      resource,
      route,
      role,
      timestampOf(until),
      status,
      request.teamId,
    ],
  );
  if (routing) await saveRouting(tx, id, routing, tenant.now);
  return id;
}

/** It is reviewed at once if the wait starts again. */
export async function saveRouting(
  tx: Transaction,
  id: number,
  routing: RequestRouting,
  since: Instant,
): Promise<void> {
  const { approverId, firstId, escalations, deciders, watched } = routing;
  await tx.query(
    `update approvals
     set routed_to = $2, first_id = $3, escalations = $4, deciders = $5, watched = $6, routed_at = $7,
         review_at = case when routed_at <> $7 then $7 else review_at end
     where id = $1`,
    [id, approverId, firstId, escalations, deciders, watched, timestampOf(since)],
  );
}

interface Closing {
  status: ApprovalStatus;
  by?: string;
  comment?: string;
  /** The team that an approval has added the requester to. */
  teamId?: number;
  isWithdrawn?: boolean;
}

/** A revocation keeps who had approved, and when, so that past access can be told. */
export async function closeApproval(
  { tx, tenant }: Publication,
  id: number,
  { status, by, comment, teamId, isWithdrawn = false }: Closing,
): Promise<void> {
  await tx.query(
    `update approvals
     set status = $2, comment = coalesce($5, comment),
         decided_by = case when $2 = 'REVOKED' then decided_by else $3 end,
         decided_at = coalesce(decided_at, $4),
         revoked_at = case when $2 = 'REVOKED' then $4::timestamptz end,
         team_id = case when $2 = 'APPROVED' then $6 else team_id end, is_withdrawn = $7
     where id = $1`,
    [id, status, by, tenant.recordedAt, comment, teamId, isWithdrawn],
  );
}

export function approvalEvent({ id, status, requester, approver }: Approval): Batch {
  const people = { requester: idsOf(requester), approver: approver && idsOf(approver) };
  return eventOf("approval.changed", { approvalId: id, status, ...people });
}
