import type { FastifyRequest } from "fastify";
import { z } from "zod";
import {
  APPROVAL_STATUSES,
  type Approval,
  listApprovals,
  requireApproval,
} from "../../approvals/approvals.js";
import { OPERATIONS, type Operation, ROUTES } from "../../config/operations.js";
import { withViewpoint } from "../../people/viewpoint.js";
import { parseId } from "../../reports/ids.js";
import type { App, Context } from "../context.js";
import { pageQuery, pageSchema, readPage } from "../paging.js";
import { card, timestamp } from "./documents.js";
import { idOf, noQuery, reason, workerId } from "./fields.js";
import { actingPerson, ON_BEHALF, onlySubjectOf } from "./self.js";
import { awaitDecision } from "./writes/answer.js";

const config = { access: "member" } as const;
const tags = ["Approvals"];
const params = z.object({ id: idOf("approval") });

const approval = z.object({
  id: z.string(),
  status: z.enum(APPROVAL_STATUSES),
  action: z.string(),
  resource: z.string().nullable(),
  role: z.string().nullable(),
  until: timestamp.nullable(),
  route: z.enum(ROUTES),
  requester: card,
  approver: card.nullable().describe("Who is to decide it, or who did"),
  deciderIds: z.array(z.string()).describe("The UUIDs of all who may decide it, or take it back"),
  escalations: z.number(),
  submittedAt: timestamp,
  decidedAt: timestamp.nullable(),
  comment: z.string().nullable(),
});

const listSchema = {
  summary: "List the requests, the latest first. A member sees those that are theirs, or theirs to decide",
  tags,
  querystring: z.strictObject({ status: z.enum(APPROVAL_STATUSES).optional(), ...pageQuery }),
  response: { 200: pageSchema(approval) },
};

const submitSchema = {
  summary: "Submit an action, or ask for a resource or a role",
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
  approve: "Approve a request, as its approver",
  reject: "Reject a request, as its approver",
  revoke: "Take back an approval, as its approver",
} as const;

export function addApprovalRoutes(app: App, context: Context): void {
  const { database } = context;
  const read = ({ tenant, caller }: FastifyRequest, id: number): Promise<Approval> =>
    withViewpoint(database, tenant.id, {}, (view) => requireApproval(view, id, onlySubjectOf(caller)));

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
      worker: await actingPerson(database, request, worker),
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
          approver: await actingPerson(database, request, approver),
          caller: request.caller.personId ?? undefined,
          comment,
        };
        await awaitDecision(context, request, { reason: comment ?? "The approver's decision", operation });
        return read(request, id);
      },
    );
  }
}
