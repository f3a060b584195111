import {
  type Database,
  inTransaction,
  type Queryable,
  selectOne,
  selectTuples,
  type Transaction,
} from "../db/database.js";
import { appendEvents } from "../events/append.js";
import type { Group } from "../events/draft.js";
import { presentViewpoint } from "../people/viewpoint.js";
import { recordAudit } from "../runs/audit-trail.js";
import { lockTenant } from "../tenants/tenants.js";
import { type ApprovalStatus, approvalEvent, requireApproval, settleApproval } from "./approvals.js";

// The steps of the workflow that follows each request until it has ended.

export async function listUnfollowed(db: Queryable): Promise<number[]> {
  return (
    await selectTuples<[number]>(db, "select id from approvals where is_unfollowed limit 100", [])
  ).flat();
}

/** Call it in the transaction that publishes a change to these people. */
export async function wakeApprovals(
  tx: Transaction,
  tenantId: number,
  changed: readonly Group[],
): Promise<void> {
  const pending = await selectTuples<[number, string]>(
    tx,
    "select id, person_of(requester_id) from approvals where tenant_id = $1 and status = 'PENDING_APPROVAL'",
    [tenantId],
  );
  if (pending.length === 0) return;
  const people = new Set(changed.flatMap(({ personIds }) => personIds));
  const ids = pending.filter(([, personId]) => people.has(personId)).map(([id]) => id);
  await tx.query("update approvals set is_unfollowed = true where id = any ($1)", [ids]);
}

/** Sends a request on to a new manager, and cancels that of a leaver. Gives whether it still waits. */
export function reviewApproval(database: Database, id: number): Promise<boolean> {
  return inTransaction(database, async (tx) => {
    const { tenantId, runId } = await selectOne<{ tenantId: number; runId: number }>(
      tx,
      'select tenant_id as "tenantId", run_id as "runId" from approvals where id = $1',
      [id],
    );
    const tenant = await lockTenant(tx, tenantId);
    const stored = await selectOne<{ status: ApprovalStatus; routedTo: string | null }>(
      tx,
      'select status, routed_to as "routedTo" from approvals where id = $1',
      [id],
    );
    const approval = await requireApproval(await presentViewpoint(tx, tenant), id);
    const { status, approver } = approval;
    const isPending = status === "PENDING_APPROVAL";
    const publication = { tx, tenant, runId };

    if (status !== stored.status) {
      await settleApproval(publication, id, { status });
      const entry = {
        action: "cancel_approval",
        reason: "The requester has left.",
        details: { approvalId: approval.id },
      };
      await recordAudit(tx, { id: null, tenantId, actor: "timer" }, entry);
    }
    if (status !== stored.status || (isPending && stored.routedTo !== (approver?.personId ?? null))) {
      await appendEvents(publication, [approvalEvent(approval)]);
    }
    const sql = "update approvals set is_unfollowed = false, routed_to = $2 where id = $1";
    await tx.query(sql, [id, approver?.personId]);
    return isPending;
  });
}
