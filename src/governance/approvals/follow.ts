import { recordAudit } from "../../directory/audit-trail.js";
import { asOfNow } from "../../directory/people/as-of.js";
import { readCard } from "../../directory/people/cards.js";
import { lockTenant } from "../../directory/tenants/lock.js";
import { loadSettings } from "../../directory/tenants/settings.js";
import type { Publication } from "../../outbound/events/append.js";
import { appendEvents } from "../../outbound/events/append.js";
import type { Database, Transaction } from "../../platform/db/database.js";
import { inTransaction, selectAll, selectColumn, selectOne } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { formatId } from "../../platform/ids.js";
import type { Instant } from "../../platform/time/instant.js";
import { DAY_MS, HOUR_MS } from "../../platform/time/instant.js";
import { plural } from "../../platform/wording.js";
import type { StoredApproval } from "./approvals.js";
import { approvalEvent, closeApproval, loadApprovals, requireApproval, saveRouting } from "./approvals.js";
import { Router } from "./router.js";
import type { RequestRouting } from "./routes.js";
import { routeRequest } from "./routes.js";

// How a request moves while it waits: with each publication, and when its time for a review comes.

/** Call it in the transaction that publishes a change to these people, or to anyone. */
export async function rerouteApprovals(
  publication: Publication,
  changed: string[] | undefined,
): Promise<void> {
  const { tx, tenant } = publication;
  const anyPending = "select from approvals where tenant_id = $1 and status = 'PENDING_APPROVAL' limit 1";
  if ((await selectAll(tx, anyPending, [tenant.id])).length === 0) return;

  const router = new Router(await asOfNow(tx, tenant));
  const pending = await loadApprovals(router.view, {
    status: "PENDING_APPROVAL",
    asStored: true,
    watching: changed,
  });
  await router.prepare(pending.map(({ requesterId }) => requesterId));
  for (const approval of pending.reverse()) await sendOn(publication, router, approval);
}

/** A request that was cancelled because its requester left waits again if it turns out that they never did. */
export async function reopenApprovals(
  publication: Publication,
  changed: string[] | undefined,
): Promise<void> {
  const { tx, tenant } = publication;
  const reopened = await selectColumn<number>(
    tx,
    `update approvals
     set status = 'PENDING_APPROVAL', decided_at = null, routed_to = null, review_at = $3
     where tenant_id = $1 and status = 'CANCELLED' and not is_withdrawn
       and ($2::uuid[] is null or person_of(requester_id) = any ($2))
       and not has_left_since($1, requester_id, submitted_at, $3, $4)
     returning id`,
    [tenant.id, changed, timestampOf(tenant.now), tenant.recordedAt],
  );
  if (reopened.length === 0) return;
  const router = new Router(await asOfNow(tx, tenant));
  for (const id of reopened.sort((a, b) => a - b)) {
    const [stored] = (await loadApprovals(router.view, { id })) as [StoredApproval];
    await router.prepare([stored.requesterId]);
    await auditMove(publication, "reopen_approval", stored, "The requester never left.");
    if ((await sendOn(publication, router, stored))?.approverId === null)
      await announce(publication, router, id);
  }
}

/** Escalates a request that has waited too long. It notes when to look again. */
export function reviewApproval(database: Database, id: number): Promise<void> {
  return inTransaction(database, async (tx) => {
    const { tenantId, runId } = await selectOne<{ tenantId: number; runId: number }>(
      tx,
      'select tenant_id as "tenantId", run_id as "runId" from approvals where id = $1',
      [id],
    );
    const tenant = await lockTenant(tx, tenantId);
    // Somebody may come to be above its approver, which changes nothing of the request.
    const next = (await escalateIfDue({ tx, tenant, runId }, id)) ?? tenant.now + DAY_MS;
    await tx.query("update approvals set review_at = $2 where id = $1", [id, timestampOf(next)]);
  });
}

/** Gives when it is next to be escalated, if ever. */
async function escalateIfDue(publication: Publication, id: number): Promise<Instant | undefined> {
  const { tx, tenant } = publication;
  const router = new Router(await asOfNow(tx, tenant));
  const [stored] = (await loadApprovals(router.view, { id })) as [StoredApproval];
  const waiting = stored.storedStatus === "PENDING_APPROVAL" && (await sendOn(publication, router, stored));
  if (!waiting) return undefined;

  const { escalateAfterHours } = (await loadSettings(tx, tenant.id)).approvals;
  if (escalateAfterHours === 0 || !waiting.canEscalate) return undefined;
  const due = waiting.routedAt + escalateAfterHours * HOUR_MS;
  if (due > tenant.now) return due;

  const escalated = await sendOn(publication, router, { ...waiting, escalations: waiting.escalations + 1 });
  await auditMove(
    publication,
    "escalate_approval",
    stored,
    `Nobody has answered in ${plural(escalateAfterHours, "hour")}.`,
  );
  return escalated?.canEscalate ? tenant.now + escalateAfterHours * HOUR_MS : undefined;
}

/** Stores where a pending request now stands, and tells of a change. Undefined if the requester has left. */
async function sendOn(
  publication: Publication,
  router: Router,
  stored: StoredApproval,
): Promise<(StoredApproval & RequestRouting) | undefined> {
  const { id, status } = stored;

  if (status === "CANCELLED") {
    await closeApproval(publication, id, { status });
    await auditMove(publication, "cancel_approval", stored, "The requester has left.");
    await announce(publication, router, id);
    return undefined;
  }

  const routing = await routeRequest(router, stored);
  const hasMoved = routing.approverId !== stored.routedTo;
  const routedAt = hasMoved ? publication.tenant.now : stored.routedAt;
  await saveRouting(publication.tx, id, routing, routedAt);
  if (hasMoved) await announce(publication, router, id);
  return { ...stored, ...routing, routedTo: routing.approverId, routedAt };
}

async function announce(publication: Publication, { view }: Router, id: number): Promise<void> {
  await appendEvents(publication, [approvalEvent(await requireApproval(view, id))]);
}

async function auditMove(
  { tx, tenant }: Publication,
  action: string,
  { id, requesterId, action: request }: StoredApproval,
  reason: string,
): Promise<void> {
  const { ref: worker } = await readCard(await asOfNow(tx, tenant), requesterId);
  const entry = { action, reason, details: { approvalId: formatId("approval", id), worker, request } };
  await recordAudit(tx, { id: null, tenantId: tenant.id, actor: "timer" }, entry);
}

/** For a change of how long requests wait. */
export async function wakeApprovals(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query(
    "update approvals set review_at = present_time() where tenant_id = $1 and status = 'PENDING_APPROVAL'",
    [tenantId],
  );
}
