import { deepStrictEqual, equal, ok } from "node:assert";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { fill, send } from "./server.js";

/** Replays the Postman collection of Microsoft's reference server. A request is a case. */
export async function replayMicrosoft(endpoint, folder) {
  const collection = JSON.parse(readFileSync(join(folder, "microsoft/PostmanCollection.json"), "utf8"));
  const { protocol, hostname, port, pathname } = new URL(endpoint.baseUrl);
  const variables = new Map([
    ["Protocol", protocol.replace(":", "")],
    ["Server", hostname],
    ["Port", `:${port}`],
    ["Api", pathname.slice(1)],
  ]);
  const cases = [];
  // "Get Token" is the reference server's own sign-in, which is not SCIM.
  const items = requestsIn(collection).filter(({ name }) => name !== "Get Token");
  for (const { name, request, event = [] } of items) {
    const response = await sendRequest(endpoint, request, variables);
    const script = event.find(({ listen }) => listen === "test")?.script.exec.join("\n");
    const failures = failuresOf(script?.trim(), response, variables);
    cases.push({ name, status: response.status, failures });
  }
  return cases;
}

function requestsIn(entry) {
  return entry.item ? entry.item.flatMap(requestsIn) : [entry];
}

function sendRequest(endpoint, { method, url, header, body }, variables) {
  const headers = Object.fromEntries(header.map(({ key, value }) => [key, value]));
  return send(endpoint, fill(url.raw ?? url, variables), {
    method,
    headers: { ...headers, Authorization: `Bearer ${endpoint.token}` },
    body: body && fill(body.raw, variables).replace(/\$\{__UUID\}/g, () => randomUUID()),
  });
}

/** Runs a test script with as much of Postman's `pm` as the collection uses. */
function failuresOf(script, { status, text }, variables) {
  const failures = [];
  const test = (title, check) => {
    try {
      check();
    } catch (error) {
      failures.push(`${title} (${error.message})`);
    }
  };
  const response = {
    json: () => JSON.parse(text),
    text: () => text,
    to: { have: { status: (expected) => equal(status, expected, `got ${status} ${text}`) } },
  };
  const pm = { test, expect, response, environment: variables };
  // Some requests have no test of their own, and a refusal of one would pass unseen.
  if (script) test("The script runs", () => runInNewContext(script, { pm }, { timeout: 10_000 }));
  else test("The request succeeds", () => ok(status < 300, `got ${status} ${text}`));
  return failures;
}

function expect(actual) {
  const got = `got ${JSON.stringify(actual)}`;
  return {
    to: {
      // The clone brings an array of the script's realm into this one.
      eql: (expected) => deepStrictEqual(actual, structuredClone(expected), got),
      include: (part) => ok(actual.includes(part), got),
      not: { include: (part) => ok(!actual.includes(part), got) },
    },
  };
}
