import { expect } from "vitest";
import type { Client } from "../support/api.js";
import type { TestTenant } from "../support/tenant.js";
import type { Known, Operation } from "./requests.js";

export const ROSTER = [
  "id,name,email,manager,department,title",
  ...["A,", "B,A", "C,A", "D,B", "E,B", "F,C", "G,H", "H,G", "J,Z"].map((pair) => {
    const [id, manager] = pair.split(",");
    return `${id},Person ${id},${id}@example.com,${manager},Sales/EMEA,Buyer`;
  }),
];

const WORKERS = ["D", "A", "B", "C", "E", "F", "G"];
const PEOPLE = /^(workers?|workerId|\w*[uU]ser(Id|_id)|person|others|child)$/;
const HEADS = /^(manager(Id)?|owner|approver|reviewer|parent_user_id)$/;
const TIMES = /^(asOf|knownAt|effective|from|to|until)$/;
const SOURCES = ["hr", "crm", "sso", "idp"];
const SAS = ["West", "East"];

/** The list that has the ids, by the part of a path that they follow. */
const LISTS = ["runs", "quarantine", "overrides", "approvals", "reviews", "endpoints", "tokens"];

/** Gives a tenant one or more of each thing that a route can name. */
export async function furnish(admin: Client, mock: string): Promise<void> {
  const reason = "To be fuzzed";
  const steps: [string, string, object][] = [
    ["POST", "operations/create-sa", { reason, name: "West", manager: "C" }],
    ["POST", "operations/add-anchor", { reason, name: "Kiln" }],
    ["POST", "operations/create-team", { reason, name: "Kiln", owner: "B" }],
    ["POST", "operations/grant-resource", { reason, team: "Kiln", resource: "Kiln" }],
    ["POST", "operations/add-customer", { reason, name: "Kiln", owner: "D" }],
    ["POST", "operations/open-review", { reason, name: "Spring", team: "Kiln" }],
    ["POST", "people/E/set", { reason, field: "title", value: "Potter" }],
    ["POST", "approvals", { worker: "D", action: "Leave" }],
    ["POST", "endpoints", { url: mock }],
    ["PUT", "sources/sso", { config: { kind: "oidc", url: mock, clientId: "orgline" } }],
    ["PUT", "sources/crm", { config: { kind: "scim", url: mock, token: "secret" } }],
  ];
  for (const [method, path, body] of steps) {
    const reply = await admin(method, `/api/v1/${path}`, body);
    expect(reply.status, `${path}: ${reply.body.detail}`).toBeLessThan(300);
  }
}

/** What there is now, for the fields of each operation. */
export async function readKnown(admin: Client, tenant: TestTenant): Promise<(operation: Operation) => Known> {
  const ids: Record<string, unknown[]> = {};
  for (const list of LISTS) {
    const { items } = (await admin("GET", `/api/v1/${list}`)).body;
    ids[list] = items.slice(0, 8).map((item) => String(item.id ?? item.runId));
  }
  const byName: Record<string, unknown[]> = {
    tenant: [tenant.name],
    orgId: [tenant.name],
    organization_id: [tenant.name],
    sa: [tenant.name, ...SAS],
    parent: [tenant.name, ...SAS, "A", "B"],
    source: SOURCES,
    team: ["Kiln"],
    limit: [1, 1, 1000],
    name: ["Kiln", "Sales", ...SAS],
    subject: ["Kiln", "B", "D"],
    object: ["Kiln", "C"],
    q: ["Person", "b", "Sales"],
    depth: ["0", "1", "999999999"],
    after: ["0", "3", "999999999999999"],
    value: ["UTC", "5", "A", "active", "2024-03-01"],
    key: ["name", "owner", "parent", "fte", "budget", "priority", "expectedEnd", "MANAGER"],
    attributes: ["Kiln", "B", "9999-12-31"],
    preview: ids.runs,
    review: ids.reviews,
    anchor: ["Kiln"],
  };
  return ({ path }) => {
    const [, , , list = ""] = path.split("/");
    return (name) => {
      if (name === "id") return ids[list];
      if (name === "source" && path.startsWith("/login")) return ["sso", "hr"];
      if (name === "name" && path.endsWith("/uploads")) return ["files", "idp"];
      if (name === "name" && list === "sources") return SOURCES;
      if (TIMES.test(name)) return ["2024-03-01", new Date().toISOString(), "2070-01-01T09:30"];
      if (HEADS.test(name)) return ["B", ...WORKERS];
      return PEOPLE.test(name) ? WORKERS : byName[name];
    };
  };
}
