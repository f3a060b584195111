import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BODY_CHECKS } from "./microsoft-checks.js";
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
    const { status, idName } = readScript(event);
    const body = response.text === "" ? {} : JSON.parse(response.text);
    if (idName) variables.set(idName, body.id);

    const checks = BODY_CHECKS[name];
    const check = Array.isArray(checks) ? checks[cases.filter((one) => one.name === name).length] : checks;
    const hasStatus = status ? response.status === Number(status) : response.status < 300;
    const isRight = hasStatus && (!check || check({ ...response, body, ids: Object.fromEntries(variables) }));
    const failures = isRight ? [] : [`got ${response.status} ${response.text}`];
    cases.push({ name, status: response.status, failures });
  }
  const unused = Object.keys(BODY_CHECKS).filter((name) => !cases.some((one) => one.name === name));
  return [...cases, ...unused.map((name) => ({ name, failures: ["It has a check, but was not run."] }))];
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

/** A script is never run. It is only searched for the status, and for the name to keep the id under. */
function readScript(event) {
  const script = event.find(({ listen }) => listen === "test")?.script.exec.join("\n") ?? "";
  return {
    status: /have\.status\((\d+)\)/.exec(script)?.[1],
    idName: /environment\.set\("(\w+)"/.exec(script)?.[1],
  };
}
