import { approvalEvent, insertApproval, requireApproval, settleApproval } from "../approvals/approvals.js";
import { findNeededApprover } from "../approvals/need.js";
import type { Fields } from "../config/operations.js";
import { refuse } from "../errors.js";
import { isAtWork, requireCard } from "../people/cards.js";
import { findManager } from "../roles/links.js";
import { labelOf } from "../verify/wording.js";
import type { Effect, Scene } from "./scene.js";

export async function submitApproval(scene: Scene, fields: Fields<"submit_approval">): Promise<Effect> {
  const { view } = scene;
  const requester = await requireCard(view, fields.worker);
  if (!isAtWork(requester))
    refuse("not_employed", `${labelOf(requester)} has no access, so can ask for nothing.`);

  const approver = await findNeededApprover(view, requester);
  const id = await insertApproval(scene, {
    ...fields,
    requesterId: requester.personId,
    approverId: approver?.personId,
  });
  const approval = await requireApproval(view, id);
  return {
    steps: [
      approver
        ? `Ask ${labelOf(approver)} to approve "${fields.action}" for ${labelOf(requester)}.`
        : `Approve "${fields.action}" for ${labelOf(requester)}, as no rule asks for a decision.`,
    ],
    result: { approvalId: approval.id, status: approval.status },
    events: [approvalEvent(approval)],
  };
}

const VERDICTS = {
  approve: { from: "PENDING_APPROVAL", to: "APPROVED", verb: "Approve" },
  reject: { from: "PENDING_APPROVAL", to: "REJECTED", verb: "Reject" },
  revoke: { from: "APPROVED", to: "REVOKED", verb: "Revoke" },
} as const;

export async function decideApproval(scene: Scene, fields: Fields<"decide_approval">): Promise<Effect> {
  const { view } = scene;
  const { id, requester, status, action } = await requireApproval(view, fields.approval);
  const approver = await requireCard(view, fields.approver);
  const { from, to, verb } = VERDICTS[fields.verdict];
  if ([approver.personId, fields.caller].includes(requester.personId)) {
    refuse("own_approval", "Nobody decides their own request. Leave it to the manager.");
  }
  if (status !== from) {
    const [is, needed] = [status, from].map((one) => one.replace("_APPROVAL", "").toLowerCase());
    refuse("already_decided", `${id} is ${is}. You can ${fields.verdict} only a request that is ${needed}.`);
  }
  const manager = await findManager(view, requester.personId);
  if (manager?.personId !== approver.personId || !isAtWork(approver)) {
    const remedy =
      manager && isAtWork(manager) ? `Leave it to ${labelOf(manager)}.` : "Give them a manager first.";
    refuse("not_approver", `Only the manager of ${labelOf(requester)} decides this. ${remedy}`);
  }

  await settleApproval(scene, fields.approval, {
    status: to,
    by: approver.personId,
    comment: fields.comment,
  });
  return {
    steps: [`${verb} "${action}" for ${labelOf(requester)}, as ${labelOf(approver)}.`],
    result: { approvalId: id, status: to },
    events: [approvalEvent(await requireApproval(view, fields.approval))],
  };
}
