import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { ensureTenant, listTenants } from "../../tenants/tenants.js";
import { TENANT_ROLES } from "../../tokens/roles.js";
import { createToken, type Keeper, listTokens, revokeToken } from "../../tokens/tokens.js";
import type { App, Context } from "../context.js";
import { pageOf, pageQuery, pageSchema } from "../paging.js";

const tags = ["Access"];
const querystring = z.strictObject(pageQuery);
const tenant = z.object({ id: z.number(), name: z.string(), timeZone: z.string() });
const token = z.object({
  id: z.number(),
  name: z.string(),
  role: z.string(),
  createdBy: z.string(),
  createdAt: z.date(),
  revokedAt: z.date().nullable(),
});

export const newToken = token.extend({ token: z.string() });

export function addAdminRoutes(app: App, context: Context): void {
  const me = z.object({ name: z.string(), role: z.string(), tenant });
  app.get(
    "/me",
    { config: { access: "viewer" }, schema: { summary: "Whose token this is", tags, response: { 200: me } } },
    ({ caller, tenant }) => ({ name: caller.name, role: caller.role, tenant }),
  );
  addTokenRoutes(app, context);
  addTenantRoutes(app, context);
}

export function keeperOf({ tenant, caller }: Pick<FastifyRequest, "tenant" | "caller">): Keeper {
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
    body: z.strictObject({ role: z.enum(TENANT_ROLES), name: z.string().trim().min(1).max(100).optional() }),
    response: { 201: newToken },
  };
  app.post("/tokens", { config, schema: { ...creation, tags } }, async (request, reply) => {
    reply.code(201);
    return createToken(database, keeperOf(request), request.body);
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
