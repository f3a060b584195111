import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { type Edit, editsOf } from "../../../connectors/scim/edit.js";
import { ScimError } from "../../../connectors/scim/error.js";
import { isObject, type JsonObject } from "../../../connectors/scim/json.js";
import type { ResourceType } from "../../../connectors/scim/resource-types.js";
import type { Store } from "../../ingest/scim/resource.js";
import type { App } from "../context.js";
import { originOf } from "../origin.js";
import { problemOf } from "../problem.js";

export const PREFIX = "/scim/v2";
export const MEDIA_TYPE = "application/scim+json";
export const MAX_BODY_BYTES = 16 * 1024 ** 2;
export const MAX_RESULTS = 1000;
export const MAX_BULK_OPERATIONS = 1000;

/** For every route. SCIM describes itself, so the OpenAPI document leaves it out. */
export const ROUTE = {
  config: { access: "scim" },
  bodyLimit: MAX_BODY_BYTES,
  schema: { hide: true },
} as const;

export function messageSchema(name: string): string[] {
  return [`urn:ietf:params:scim:api:messages:2.0:${name}`];
}

/** The resources that a request's token reaches. */
export type StoreOf = (request: FastifyRequest) => Promise<Store>;

export function baseUrlOf(request: FastifyRequest): string {
  return originOf(request) + PREFIX;
}

export function requireObject(body: unknown): JsonObject {
  if (isObject(body)) return body;
  throw new ScimError("invalidSyntax", "The body must be a JSON object.");
}

/** The edits that set all that the body of a POST or a PUT holds. */
export function editsOfBody(type: ResourceType, body: unknown): Edit[] {
  return editsOf(type, "replace", requireObject(body));
}

export function listOf(resources: JsonObject[], totalResults = resources.length, startIndex = 1): JsonObject {
  return {
    schemas: messageSchema("ListResponse"),
    totalResults,
    startIndex,
    itemsPerPage: resources.length,
    Resources: resources,
  };
}

/** Providers name a content type on a GET or a DELETE too, and send nothing with it. */
export function acceptJson(app: App): void {
  const parse = app.getDefaultJsonParser("remove", "remove");
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>(
    [MEDIA_TYPE, "application/json"],
    { parseAs: "string" },
    (request, text, done) => {
      if (text.trim() === "") return done(null, undefined);
      // The parser's own message could quote a password.
      parse(request, text, (error, body) => {
        done(error && new ScimError("invalidSyntax", "The body is not valid JSON."), body);
      });
    },
  );
}

export interface ErrorDocument {
  schemas: string[];
  status: string;
  scimType?: string;
  detail: string;
}

export function errorDocument(error: unknown, request: FastifyRequest): ErrorDocument {
  const schemas = messageSchema("Error");
  if (error instanceof ScimError) {
    return { schemas, status: String(error.status), scimType: error.scimType, detail: error.message };
  }
  const { status, message } = problemOf(error as FastifyError, request);
  const scimType = status === 400 ? "invalidValue" : undefined;
  return { schemas, status: String(status), scimType, detail: message };
}

export function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const document = errorDocument(error, request);
  reply.code(Number(document.status)).type(MEDIA_TYPE).send(JSON.stringify(document));
}
