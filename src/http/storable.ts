import type { FastifyRequest } from "fastify";
import { isStorable, isTooDeep, MAX_JSON_DEPTH } from "../../connectors/scim/json.js";
import { Problem } from "./problem.js";

export async function refuseUnstorable({ params, query, body }: FastifyRequest): Promise<void> {
  const isJson = Array.isArray(body) || (Boolean(body) && Object.getPrototypeOf(body) === Object.prototype);
  if (isJson && isTooDeep(body)) {
    throw new Problem(400, "invalid_request", `body: It nests deeper than the limit of ${MAX_JSON_DEPTH}.`);
  }
  const field = [params, query, isJson && body].map(findUnstorable).find(Boolean)?.join(".");
  if (field === undefined) return;
  const detail = "It holds a NUL or half a surrogate pair. Take that out.";
  throw new Problem(400, "invalid_request", `${field}: ${detail}`, [{ field, detail }]);
}

function findUnstorable(value: unknown): string[] | undefined {
  if (typeof value === "string") return isStorable(value) ? undefined : [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, inner] of Object.entries(value)) {
    const path = findUnstorable(key) ?? findUnstorable(inner);
    if (path) return [key, ...path];
  }
  return undefined;
}
