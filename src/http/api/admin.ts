import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { readCard } from "../../people/cards.js";
import { withViewpoint } from "../../people/viewpoint.js";
import { ensureTenant, listTenants } from "../../tenants/tenants.js";
import { PERSON_ROLES } from "../../tokens/roles.js";
import { createPersonToken, createToken, type Keeper, listTokens, revokeToken } from "../../tokens/tokens.js";
import type { App, Context } from "../context.js";
import { pageOf, pageQuery, pageSchema } from "../paging.js";
import { card } from "./documents.js";
import { workerId } from "./writes/options.js";

const tags = ["Access"];
const querystring = z.strictObject(pageQuery);
const tenant = z.object({ id: z.number(), name: z.string(), timeZone: z.string() });
const token = z.object({
  id: z.number(),
  name: z.string(),
  role: z.string(),
  personId: z.string().nullable().describe("The person for whom it stands"),
  hasClearance: z.boolean(),
  createdBy: z.string(),
  createdAt: z.date(),
  revokedAt: z.date().nullable(),
});

export const newToken = token.extend({ token: z.string() });

export function addAdminRoutes(app: App, context: Context): void {
  const me = z.object({
    name: z.string(),
    role: z.string(),
    tenant,
    person: card.optional().describe("For whom it stands"),
  });
  app.get(
    "/me",
    { config: { access: "member" }, schema: { summary: "Whose token this is", tags, response: { 200: me } } },
    async ({ caller: { name, role, personId }, tenant }) => {
      if (!personId) return { name, role, tenant };
      const person = await withViewpoint(context.database, tenant.id, {}, (view) => readCard(view, personId));
      return { name, role, tenant, person };
    },
  );
  addTokenRoutes(app, context);
  addTenantRoutes(app, context);
}

export function keeperOf({
  tenant,
  caller,
}: Pick<FastifyRequest, "tenant" | "caller">): Keeper & { tenantId: number } {
  return { tenantId: tenant.id, actor: caller.name };
}

function addTokenRoutes(app: App, { database }: Context): void {
  const config = { access: "admin" } as const;
  app.get(
    "/tokens",
    {
      config,
      schema: { summary: "List the tokens", tags, querystring, response: { 200: pageSchema(token) } },
    },
    async (request) => pageOf(await listTokens(database, request.tenant.id), ({ id }) => id, request.query),
  );

  const creation = {
    summary: "Create a token. Its secret is shown only here",
    body: z
      .strictObject({
        role: z.enum(PERSON_ROLES),
        name: z.string().trim().min(1).max(100).optional(),
        person: workerId.optional().describe("The worker for whom it stands"),
        clearance: z.boolean().optional().describe("It opens sensitive values"),
      })
      .refine(({ role, person }) => role !== "member" || person, {
        path: ["person"],
        error: "is needed for a member.",
      }),
    response: { 201: newToken },
  };
  app.post("/tokens", { config, schema: { ...creation, tags } }, async (request, reply) => {
    reply.code(201);
    const { person, ...token } = request.body;
    const keeper = keeperOf(request);
    return person
      ? createPersonToken(database, keeper, { ...token, person })
      : createToken(database, keeper, token);
  });

  const params = z.object({ id: z.coerce.number().pipe(z.int32()) });
  app.delete(
    "/tokens/:id",
    { config, schema: { summary: "Revoke a token", tags, params, response: { 200: token } } },
    (request) => revokeToken(database, keeperOf(request), request.params.id),
  );
}

function addTenantRoutes(app: App, { database }: Context): void {
  const config = { access: "installation" } as const;
  app.get(
    "/tenants",
    {
      config,
      schema: { summary: "List the tenants", tags, querystring, response: { 200: pageSchema(tenant) } },
    },
    async (request) => pageOf(await listTenants(database), ({ id }) => id, request.query),
  );

  const params = z.object({ name: z.string() });
  app.put(
    "/tenants/:name",
    { config, schema: { summary: "Create a tenant if need be", tags, params, response: { 200: tenant } } },
    (request) => ensureTenant(database, request.params.name),
  );
}
