import type { Approval } from "../approvals/approvals.js";
import { approvalEvent, insertApproval, requireApproval, settleApproval } from "../approvals/approvals.js";
import { needsApproval } from "../approvals/need.js";
import { Router } from "../approvals/router.js";
import { routeRequest } from "../approvals/routes.js";
import type { Fields, Route } from "../config/operations.js";
import { refuse } from "../errors.js";
import { readCard, requireCard } from "../people/cards.js";
import { hasAccess } from "../verify/directory.js";
import { labelOf } from "../wording.js";
import { setRecord, takeRole } from "./graph.js";
import { periodOf } from "./period.js";
import type { Effect, Scene } from "./scene.js";

export async function submitApproval(scene: Scene, fields: Fields<"submit_approval">): Promise<Effect> {
  const { view } = scene;
  const requester = await requireCard(view, fields.worker);
  if (!hasAccess(requester))
    refuse("not_employed", `${labelOf(requester)} has no access, so can ask for nothing.`);

  const { action, resource, role = null } = fields;
  const route = routeOf(fields);
  const request = {
    requesterId: requester.personId,
    action,
    resource,
    role,
    route,
    until: periodOf(scene, fields).to,
  };
  const isAsked = fields.route !== undefined || role !== null;
  const isRequired = await needsApproval(view, requester);
  if (isRequired && route === "dotted_line")
    refuse(
      "invalid",
      `route: A role rule sends what ${labelOf(requester)} asks to their manager. Leave it out.`,
    );
  const routing =
    isAsked || isRequired
      ? await routeRequest(new Router(view), { ...request, firstId: null, escalations: 0 })
      : undefined;
  if (isAsked && !routing?.approverId) {
    const remedy = role
      ? `Give the role "${role}" an owner other than them`
      : "Give them a manager or a dotted-line lead";
    refuse("no_manager", `Nobody can decide this for ${labelOf(requester)}. ${remedy}.`);
  }

  const approval = await requireApproval(view, await insertApproval(scene, request, routing));
  const approver = approval.approver ? labelOf(approval.approver) : "the next manager";
  return {
    steps: [
      routing
        ? `Ask ${approver} to approve "${fields.action}" for ${labelOf(requester)}.`
        : `Approve "${fields.action}" for ${labelOf(requester)}, as no rule asks for a decision.`,
    ],
    result: { approvalId: approval.id, status: approval.status },
    events: [approvalEvent(approval)],
  };
}

/** A requester could otherwise choose who opens a resource or a role to them. */
function routeOf({ route, resource, role, until }: Fields<"submit_approval">): Route {
  if (role !== undefined && resource !== undefined) refuse("invalid", "Ask for either a role or a resource.");
  if (role === undefined && (route === "role_owner" || until !== undefined))
    refuse("invalid", "role: Name the role that is asked for.");
  const needed = role !== undefined ? "role_owner" : resource !== undefined ? "manager" : route;
  if (route !== undefined && route !== needed)
    refuse("invalid", `route: Such a request takes the route ${needed}. Leave it out.`);
  return needed ?? "manager";
}

const VERDICTS = {
  approve: { from: "PENDING_APPROVAL", to: "APPROVED", verb: "Approve" },
  reject: { from: "PENDING_APPROVAL", to: "REJECTED", verb: "Reject" },
  revoke: { from: "APPROVED", to: "REVOKED", verb: "Revoke" },
} as const;

export async function decideApproval(scene: Scene, fields: Fields<"decide_approval">): Promise<Effect> {
  const { view } = scene;
  const approval = await requireApproval(view, fields.approval);
  const { id, requester, status, action, deciderIds } = approval;
  const approver = await requireCard(view, fields.approver);
  const { from, to, verb } = VERDICTS[fields.verdict];
  if ([approver.personId, fields.caller].includes(requester.personId)) {
    refuse("own_approval", "Nobody decides their own request. Leave it to the approver.");
  }
  if (status !== from) {
    const [is, needed] = [status, from].map((one) => one.replace("_APPROVAL", "").toLowerCase());
    refuse("already_decided", `${id} is ${is}. You can ${fields.verdict} only a request that is ${needed}.`);
  }
  if (!deciderIds.includes(approver.personId)) {
    const [decider] = deciderIds.length > 0 ? [await readCard(view, deciderIds.at(-1) as string)] : [];
    const remedy = decider ? `Leave it to ${labelOf(decider)}.` : "Give them a manager first.";
    refuse("not_approver", `${labelOf(approver)} cannot decide this for ${labelOf(requester)}. ${remedy}`);
  }

  const role = await changeRole(scene, approval, fields.verdict);
  await settleApproval(scene, fields.approval, {
    status: to,
    by: approver.personId,
    comment: fields.comment,
  });
  return {
    steps: [`${verb} "${action}" for ${labelOf(requester)}, as ${labelOf(approver)}.`, ...role.steps],
    changesGraph: role.changesGraph,
    result: { approvalId: id, status: to },
    events: [approvalEvent(await requireApproval(view, fields.approval))],
  };
}

async function changeRole(
  scene: Scene,
  { requester, role, until }: Approval,
  verdict: keyof typeof VERDICTS,
): Promise<Effect> {
  if (role === null || verdict === "reject") return { steps: [] };
  if (verdict === "revoke") return takeRole(scene, requester, role);
  if (until && until.getTime() <= scene.tenant.now)
    refuse("invalid", `The role "${role}" was asked for until a time that has passed. Reject the request.`);
  const assignment = { type: "role_assignment", subject: requester.ref, object: role } as const;
  return setRecord(scene, { ...assignment, until: until?.toISOString() });
}
