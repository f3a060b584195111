import { selectAll, selectOne } from "../db/database.js";
import { NotFoundError } from "../errors.js";
import { type Batch, eventOf, idsOf, type Publication } from "../events/append.js";
import { type Card, readCards } from "../people/cards.js";
import { isSeen, timesOf, type Viewpoint } from "../people/viewpoint.js";
import { formatId } from "../reports/ids.js";

export const APPROVAL_STATUSES = [
  "PENDING_APPROVAL",
  "APPROVED",
  "REJECTED",
  "REVOKED",
  "CANCELLED",
] as const;

export type ApprovalStatus = (typeof APPROVAL_STATUSES)[number];

export interface Approval {
  id: string;
  status: ApprovalStatus;
  action: string;
  resource: string | null;
  requester: Card;
  /** Who is to decide it, or who did. Null if no rule asked for a decision, or there is no manager to take it. */
  approver: Card | null;
  submittedAt: Date;
  decidedAt: Date | null;
  comment: string | null;
}

export interface ApprovalFilter {
  id?: number;
  status?: ApprovalStatus;
  /** Only those that this person has asked for, is to decide, or has decided. */
  personId?: string;
}

type Row = Omit<Approval, "id" | "requester" | "approver"> & {
  id: number;
  requesterId: string;
  approverId: string | null;
};

/** The latest first. Status and approver follow the tree at once, so no reader waits for the workflow. */
export async function listApprovals(
  view: Viewpoint,
  filter: ApprovalFilter,
  { limit, before }: { limit?: number; before?: number } = {},
): Promise<Approval[]> {
  const rows = await selectAll<Row>(
    view.tx,
    `select *
     from (
       select id, action, resource, comment, submitted_at as "submittedAt", decided_at as "decidedAt",
              person_of(requester_id) as "requesterId",
              case when status = 'PENDING_APPROVAL' and has_left_since($3, requester_id, submitted_at, $1, $2)
                then 'CANCELLED' else status
              end as status,
              case when status <> 'PENDING_APPROVAL' then person_of(decided_by) else (
                select manager_id
                from manages_versions as link
                where link.tenant_id = $3 and person_id = person_of(requester_id) and ${isSeen("link")}
              ) end as "approverId"
       from approvals
       where tenant_id = $3 and ($4::integer is null or id = $4) and ($7::integer is null or id < $7)
         and ($5::text is null or status in ($5, 'PENDING_APPROVAL'))
     ) as approval
     where ($5::text is null or status = $5) and ($6::uuid is null or $6 in ("requesterId", "approverId"))
     order by id desc
     limit $8`,
    [...timesOf(view), view.tenantId, filter.id, filter.status, filter.personId, before, limit],
  );
  const cards = await readCards(
    view,
    rows.flatMap(({ requesterId, approverId }) => [requesterId, approverId ?? requesterId]),
  );
  return rows.map(({ id, requesterId, approverId, ...approval }) => ({
    id: formatId("approval", id),
    ...approval,
    requester: cards.get(requesterId) as Card,
    approver: cards.get(approverId ?? "") ?? null,
  }));
}

export async function requireApproval(view: Viewpoint, id: number, personId?: string): Promise<Approval> {
  const [approval] = await listApprovals(view, { id, personId });
  if (approval) return approval;
  throw new NotFoundError(
    `There is no approval ${formatId("approval", id)}. \`orgline approval list\` lists them.`,
  );
}

/** With no approver, no rule asks for a decision. */
export async function insertApproval(
  { tx, tenant, runId }: Publication,
  request: { requesterId: string; approverId?: string; action: string; resource?: string },
): Promise<number> {
  const { requesterId, approverId, action, resource } = request;
  const status: ApprovalStatus = approverId ? "PENDING_APPROVAL" : "APPROVED";
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into approvals (
       tenant_id, run_id, submitted_at, requester_id, routed_to, action, resource, status, is_unfollowed
     )
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9)
     returning id`,
    [
      tenant.id,
      runId,
      tenant.recordedAt,
      requesterId,
      approverId,
      action,
      resource,
      status,
      Boolean(approverId),
    ],
  );
  return id;
}

/** A revocation keeps who had approved, and when, so that past access can be told. */
export async function settleApproval(
  { tx, tenant }: Publication,
  id: number,
  { status, by, comment }: { status: ApprovalStatus; by?: string; comment?: string },
): Promise<void> {
  await tx.query(
    `update approvals
     set status = $2, comment = coalesce($5, comment), is_unfollowed = $2 <> 'REVOKED',
         decided_by = case when $2 = 'REVOKED' then decided_by else $3 end,
         decided_at = coalesce(decided_at, $4),
         revoked_at = case when $2 = 'REVOKED' then $4::timestamptz end
     where id = $1`,
    [id, status, by, tenant.recordedAt, comment],
  );
}

export function approvalEvent({ id, status, requester, approver }: Approval): Batch {
  const people = { requester: idsOf(requester), approver: approver && idsOf(approver) };
  return eventOf("approval.changed", { approvalId: id, status, ...people });
}
