import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fill, send } from "./server.js";

const VARIABLES = {
  randomGivenName: "Grace",
  randomFamilyName: "Hopper",
  randomEmail: "grace@example.com",
  randomUsername: "grace@example.com",
  randomUsernameCaps: "GRACE@EXAMPLE.COM",
  InvalidUserEmail: "nobody@example.com",
  UserIdThatDoesNotExist: "010101001010101011001010101011",
};

const FIRST_USER = {
  schemas: ["urn:ietf:params:scim:schemas:core:2.0:User"],
  userName: "ada@example.com",
  name: { givenName: "Ada", familyName: "Lovelace" },
  emails: [{ value: "ada@example.com", type: "work", primary: true }],
  active: true,
};

const COMPARISONS = {
  equal: (actual, expected) => String(actual) === expected,
  equal_number: (actual, expected) => actual === Number(expected),
  not_empty: (actual) => actual != null && actual.length !== 0,
  has_value: (actual, expected) => Array.isArray(actual) && actual.includes(expected),
  contains: (actual, expected) => String(actual).includes(expected),
  is_a_number: (actual) => typeof actual === "number",
};

/** Replays Okta's Runscope test, without its pauses. A request is a case. */
export async function replayOkta(endpoint, folder) {
  const { steps } = JSON.parse(readFileSync(join(folder, "okta/Okta-SCIM-20-SPEC-Test.json"), "utf8"));
  const auth = `Bearer ${endpoint.token}`;
  const variables = new Map(Object.entries({ ...VARIABLES, SCIMBaseURL: endpoint.baseUrl, auth }));
  // The first step expects to find somebody.
  await send(endpoint, `${endpoint.baseUrl}/Users`, {
    method: "POST",
    headers: { Authorization: auth, "Content-Type": "application/scim+json" },
    body: JSON.stringify(FIRST_USER),
  });

  const cases = [];
  for (const step of steps.filter(({ step_type }) => step_type === "request")) {
    const response = await send(endpoint, fill(step.url, variables), {
      method: step.method,
      headers: Object.entries(step.headers).map(([name, [value]]) => [name, fill(value, variables)]),
      body: step.body && fill(step.body, variables),
    });
    for (const variable of step.variables) variables.set(variable.name, read(response, variable));
    // A limit on time would judge the machine that runs the test.
    const untimed = step.assertions.filter(({ source }) => source !== "response_time");
    const failures = [
      ...untimed.flatMap((assertion) => assertionFailures(assertion, response, variables)),
      ...groupListFailures(step, response),
    ];
    cases.push({ name: step.note.trim(), status: response.status, failures });
  }
  return cases;
}

function read({ status, text }, { source, property }) {
  if (source === "response_status") return status;
  return property.match(/\w+/g).reduce((value, key) => value?.[key], JSON.parse(text));
}

function assertionFailures(assertion, response, variables) {
  const { comparison, source, property = source, value } = assertion;
  const actual = read(response, assertion);
  const expected = fill(value ?? "", variables);
  if (COMPARISONS[comparison](actual, expected)) return [];
  return [`${property} ${comparison} ${expected} (got ${JSON.stringify(actual)})`];
}

/** In place of the one script that the test has, which is never run. */
function groupListFailures({ note }, { text }) {
  if (!note.includes("Groups endpoint") || Array.isArray(JSON.parse(text).Resources)) return [];
  return ["Resources is no list"];
}
