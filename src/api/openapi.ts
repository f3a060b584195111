import swagger from "@fastify/swagger";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { z } from "zod";
import { TENANT_HEADER } from "./access.js";
import type { App } from "./context.js";
import { problemSchema } from "./problem.js";

const PROBLEM = {
  description: "A refusal",
  content: { "application/problem+json": { schema: z.toJSONSchema(problemSchema) } },
};

/** Describes the routes that are added after it, from the schemas that check their requests. */
export async function describeRoutes(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: {
        title: "Orgline",
        version: "1",
        description: `A token names its tenant. The installation's admin names one in ${TENANT_HEADER}.`,
      },
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
    },
    transform: (input) => {
      const { schema, url } = jsonSchemaTransform(input);
      const { access } = input.route.config ?? {};
      const security = access === "public" ? [] : [{ token: [] }];
      const response = { ...(schema.response as object), "4XX": PROBLEM };
      return { url, schema: { ...schema, security, response, "x-role": access } };
    },
  });
  const schema = { summary: "This description", tags: ["Service"], response: { 200: z.unknown() } };
  app.get("/openapi.json", { config: { access: "public" }, schema }, () => app.swagger());
}
