import fc from "fast-check";
import { OPERATORS } from "../../connectors/scim/filter.js";
import { GROUP, type ResourceType, USER } from "../../connectors/scim/resource-types.js";
import { CORE, ENT, HOME, NOOR, OWN } from "../connectors/scim/examples.js";
import { encoded, queryOf, type Request } from "./requests.js";
import { damaged, ODD_DATES, oddText, oddValue, withFaults } from "./values.js";

function namesOf({ attributes }: ResourceType): string[] {
  return attributes.flatMap(({ name, subAttributes = [] }) => [
    name,
    ...subAttributes.map((part) => `${name}${name === ENT ? ":" : "."}${part.name}`),
  ]);
}

const COMMON = ["userName", "displayName", "externalId", "id", "emails", "members", "groups", "meta.created"];
const ODD = [`${OWN}:skills`, `${OWN}:a.b.c`, OWN, "urn:a:b", `${CORE}:title`, "manager.value", "__proto__"];

const names = fc.oneof(
  fc.constantFrom(...namesOf(USER), ...namesOf(GROUP)),
  fc.constantFrom(...COMMON, ...ODD),
);

const literals = fc.oneof(
  fc.constantFrom('"work"', '"noor@kiln.test"', "true", "null", "7", '"2026-03-01T09:30:00Z"'),
  fc.oneof(oddText, fc.constantFrom(...ODD_DATES)).map((text) => JSON.stringify(text)),
);

function comparisons(attributes: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc
    .tuple(attributes, fc.constantFrom("eq", "eq", ...OPERATORS), literals)
    .map(([name, operator, value]) => (operator === "pr" ? `${name} pr` : `${name} ${operator} ${value}`));
}

const entries = fc
  .tuple(
    fc.constantFrom("emails", "members", "groups", "addresses", "roles"),
    comparisons(fc.constantFrom("value", "value", "type", "display", "primary", "$ref")),
  )
  .map(([list, where]) => `${list}[${where}]`);

const { filter } = fc.letrec<{ filter: string }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: comparisons(names) },
    entries,
    tie("filter").map((inner) => `not (${inner})`),
    fc.tuple(tie("filter"), fc.constantFrom(" and ", " or "), tie("filter")).map((parts) => parts.join("")),
  ),
}));

function atTimesDamaged(texts: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const bytes = texts.map((text) => Buffer.from(text));
  return fc.oneof(texts, damaged(bytes, [...'()[]".:\\ ', " not ", " pr", "\\u0000", "\\ud800"]).map(String));
}

export const filters = atTimesDamaged(filter);

const values = fc.oneof(
  fc.constantFrom("Potter", true, HOME, [HOME], { value: "p9" }, { givenName: "Sef" }, { a: { b: 1 } }),
  oddValue,
);

const operation = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      op: fc.constantFrom("add", "Replace", "remove"),
      path: fc.oneof(
        names,
        atTimesDamaged(
          fc.oneof(
            entries,
            entries.map((path) => `${path}.value`),
          ),
        ),
      ),
      value: values,
    }),
  },
  fc.record({ op: fc.constantFrom("add", "replace"), value: fc.dictionary(names, values, { maxKeys: 3 }) }),
);

export const patches = withFaults(
  fc.oneof(
    { weight: 6, arbitrary: fc.record({ Operations: fc.array(operation, { minLength: 1, maxLength: 3 }) }) },
    fc.record({
      schemas: fc.constant(["urn:scim:schemas:core:1.0"]),
      meta: fc.record({ attributes: fc.array(names, { maxLength: 2 }) }),
      emails: fc.constant([{ ...HOME, operation: "delete" }]),
    }),
  ),
);

/** It is both a user and a group, since each passes over what the other has. */
const resources = withFaults(
  fc.tuple(fc.uuid(), fc.dictionary(names, values, { maxKeys: 2 })).map(([name, more]) => ({
    ...NOOR,
    userName: name,
    displayName: name,
    externalId: name,
    members: [{ value: name, display: "Noor" }],
    ...more,
  })),
);

const searches = withFaults(
  fc.record(
    {
      filter: filters,
      sortBy: names,
      sortOrder: fc.constantFrom("ascending", "descending"),
      startIndex: fc.constantFrom(1, 2, -1, 2 ** 53),
      count: fc.constantFrom(0, 1, 1001),
      attributes: fc.oneof(names, entries),
      excludedAttributes: names,
    },
    { requiredKeys: ["filter"] },
  ),
);

export function scimRequests(type: string, ids: string[]): fc.Arbitrary<Request> {
  const one = fc
    .oneof({ weight: 8, arbitrary: fc.constantFrom("bulkId:a", ...ids, ...ids) }, oddText)
    .map((id) => `/${type}/${encoded(id)}`);
  const request = (method: string, path: fc.Arbitrary<string>, body?: fc.Arbitrary<unknown>) =>
    fc.record({ method: fc.constant(method), path, body: body ?? fc.constant(undefined) });
  const writes = fc.oneof(
    { weight: 3, arbitrary: request("POST", fc.constant(`/${type}`), resources) },
    { weight: 5, arbitrary: request("PATCH", one, patches) },
    { weight: 2, arbitrary: request("PUT", one, resources) },
    request("DELETE", one),
  );
  const inBulk = writes.map(({ body, ...rest }) => ({ ...rest, data: body, bulkId: "a" }));
  const described = fc.tuple(fc.constantFrom("/Schemas/", "/ResourceTypes/"), oddText.map(encoded));
  return fc.oneof(
    { weight: 4, arbitrary: writes },
    { weight: 2, arbitrary: request("POST", fc.constantFrom("/.search", `/${type}/.search`), searches) },
    {
      weight: 2,
      arbitrary: request(
        "GET",
        searches.map((search) => `/${type}${queryOf(search)}`),
      ),
    },
    request(
      "GET",
      fc.oneof(
        one,
        described.map((parts) => parts.join("")),
      ),
    ),
    request(
      "POST",
      fc.constant("/Bulk"),
      withFaults(fc.record({ Operations: fc.array(inBulk, { maxLength: 3 }) })),
    ),
  );
}
