import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BULK_CASES } from "./rfc/bulk.js";
import { DISCOVERY_CASES } from "./rfc/discovery.js";
import { PATCH_CASES } from "./rfc/patches.js";
import { RESOURCE_CASES } from "./rfc/resources.js";
import { send } from "./server.js";

const CASES = { ...RESOURCE_CASES, ...PATCH_CASES, ...BULK_CASES, ...DISCOVERY_CASES };

/**
 * Replays the examples of RFC 7643 and 7644. A case has the name of its file, less the number of the
 * RFC, and is given what the file holds. It starts with no resources, and throws or gives its failures.
 */
export async function replayRfc(endpoint, folder) {
  const examples = readExamples(join(folder, "rfc"));
  const unread = new Set(examples.keys());

  function example(name) {
    unread.delete(name);
    return structuredClone(examples.get(name));
  }

  async function call(method, path, body) {
    const headers = { Authorization: `Bearer ${endpoint.token}`, "Content-Type": "application/scim+json" };
    const reply = await send(endpoint, endpoint.baseUrl + path, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    return { status: reply.status, body: reply.text && JSON.parse(reply.text) };
  }

  async function create(path, resource) {
    const reply = await call("POST", path, resource);
    if (reply.status !== 201) throw new Error(`POST ${path} gave ${reply.status}: ${reply.body.detail}`);
    return reply.body;
  }

  const cases = [];
  for (const [name, check] of Object.entries(CASES)) {
    const failures = await check(example(name), { call, create, example }).catch((error) => [error.message]);
    cases.push({ name, failures: failures ?? [] });
    const { body } = await call("POST", "/.search", { attributes: ["meta"] });
    for (const { id, meta } of body.Resources) await call("DELETE", `/${meta.resourceType}s/${id}`);
  }
  return [...cases, ...[...unread].map((name) => ({ name, failures: ["No case uses this file."] }))];
}

function readExamples(folder) {
  const examples = new Map();
  for (const file of readdirSync(folder)) {
    const name = /^rfc\d+-(.+)\.json$/.exec(file)?.[1];
    if (name) examples.set(name, JSON.parse(readFileSync(join(folder, file), "utf8")));
  }
  return examples;
}
