import type { FastifyRequest } from "fastify";
import { z } from "zod";
import {
  APPROVAL_STATUSES,
  type Approval,
  listApprovals,
  requireApproval,
} from "../../approvals/approvals.js";
import { OPERATIONS, type Operation } from "../../config/operations.js";
import { withViewpoint } from "../../people/viewpoint.js";
import { parseId } from "../../reports/ids.js";
import { suffices } from "../../tokens/roles.js";
import type { App, Context } from "../context.js";
import { pageQuery, pageSchema, readPage } from "../paging.js";
import { Problem } from "../problem.js";
import { card, timestamp } from "./documents.js";
import { idOf, noQuery } from "./fields.js";
import { onlySubjectOf, requireSubject } from "./self.js";
import { awaitDecision } from "./writes/answer.js";
import { reason, workerId } from "./writes/options.js";

const config = { access: "member" } as const;
const tags = ["Approvals"];
const params = z.object({ id: idOf("approval") });

const approval = z.object({
  id: z.string(),
  status: z.enum(APPROVAL_STATUSES),
  action: z.string(),
  resource: z.string().nullable(),
  requester: card,
  approver: card.nullable().describe("Who is to decide it, or who did"),
  submittedAt: timestamp,
  decidedAt: timestamp.nullable(),
  comment: z.string().nullable(),
});

const ON_BEHALF = "Needed unless the token stands for a person. Naming another takes an admin";

const listSchema = {
  summary: "List the requests, the latest first. A member sees those that are theirs, or theirs to decide",
  tags,
  querystring: z.strictObject({ status: z.enum(APPROVAL_STATUSES).optional(), ...pageQuery }),
  response: { 200: pageSchema(approval) },
};

const submitSchema = {
  summary: "Submit an action, or ask for a resource. It waits for the manager if a role rule says so",
  tags,
  querystring: noQuery,
  body: OPERATIONS.submit_approval.extend({
    worker: workerId.optional().describe(ON_BEHALF),
    reason: reason.optional(),
  }),
  response: { 201: approval },
};

const decideSchema = {
  tags,
  params,
  querystring: noQuery,
  body: z
    .strictObject({ approver: workerId.optional().describe(ON_BEHALF), reason: reason.optional() })
    .nullish(),
  response: { 200: approval },
};

const VERDICTS = {
  approve: "Approve a request, as the requester's manager",
  reject: "Reject a request, as the requester's manager",
  revoke: "Take back an approval, as the requester's manager",
} as const;

export function addApprovalRoutes(app: App, context: Context): void {
  const { database } = context;
  const read = ({ tenant, caller }: FastifyRequest, id: number): Promise<Approval> =>
    withViewpoint(database, tenant.id, {}, (view) => requireApproval(view, id, onlySubjectOf(caller)));

  /** A host application acts for its users with an admin's token. Anyone else acts for themselves. */
  async function actingPerson(
    { tenant, caller }: FastifyRequest,
    named: string | undefined,
  ): Promise<string> {
    const isAdmin = suffices(caller.role, "admin");
    const worker = named ?? caller.personId;
    if (!isAdmin && !caller.personId) {
      throw new Problem(403, "forbidden", "This takes a token that stands for a person, or an admin's.");
    }
    if (!worker)
      throw new Problem(400, "invalid_request", "This token stands for no person. Name the one who acts.");
    const only = isAdmin ? undefined : caller.personId;
    return (await withViewpoint(database, tenant.id, {}, (view) => requireSubject(view, worker, only))).ref;
  }

  app.get("/approvals", { config, schema: listSchema }, ({ tenant, caller, query }) =>
    withViewpoint(database, tenant.id, {}, (view) =>
      readPage(
        (limit, before) =>
          listApprovals(view, { status: query.status, personId: onlySubjectOf(caller) }, { limit, before }),
        { schema: z.int32(), of: ({ id }) => parseId("approval", id) },
        query,
      ),
    ),
  );

  const getSchema = {
    summary: "Get one request",
    tags,
    params,
    querystring: noQuery,
    response: { 200: approval },
  };
  app.get("/approvals/:id", { config, schema: getSchema }, (request) => read(request, request.params.id));

  app.post("/approvals", { config, schema: submitSchema }, async (request, reply) => {
    const { reason = request.body.action, worker, ...asked } = request.body;
    const operation = {
      kind: "submit_approval",
      ...asked,
      worker: await actingPerson(request, worker),
    } as const;
    const { result } = await awaitDecision(context, request, { reason, operation });
    reply.code(201);
    return read(request, parseId("approval", String(result?.approvalId)));
  });

  for (const [verdict, summary] of Object.entries(VERDICTS) as [keyof typeof VERDICTS, string][]) {
    app.post(
      `/approvals/:id/${verdict}`,
      { config, schema: { ...decideSchema, summary } },
      async (request) => {
        const { reason: comment, approver } = request.body ?? {};
        const { id } = request.params;
        await read(request, id);
        const operation: Operation = {
          kind: "decide_approval",
          approval: id,
          verdict,
          approver: await actingPerson(request, approver),
          caller: request.caller.personId ?? undefined,
          comment,
        };
        await awaitDecision(context, request, { reason: comment ?? "The manager's decision", operation });
        return read(request, id);
      },
    );
  }
}
