import { expect, test } from "vitest";
import { resourceTypeDocuments, schemaDocuments } from "../../../connectors/scim/discovery.js";
import { GROUP } from "../../../connectors/scim/resource-types.js";
import { CORE, ENT } from "./examples.js";

const BASE = "https://org.test/scim/v2";

test("the resource types are User and then Group", () => {
  expect(resourceTypeDocuments(`${BASE}/`)).toMatchObject([
    {
      id: "User",
      endpoint: "/Users",
      schema: CORE,
      schemaExtensions: [{ schema: ENT, required: false }],
      meta: { resourceType: "ResourceType", location: `${BASE}/ResourceTypes/User` },
    },
    { id: "Group", endpoint: "/Groups", schema: GROUP.schema.id },
  ]);
});

test("the schemas spell out their defaults, and hold no null and no password", () => {
  const schemas = schemaDocuments(BASE);

  expect(schemas.map(({ id }) => id)).toEqual([CORE, ENT, GROUP.schema.id]);
  expect(schemas[0]?.meta).toEqual({ resourceType: "Schema", location: `${BASE}/Schemas/${CORE}` });
  expect(schemas[0]?.attributes).toContainEqual({
    name: "userName",
    type: "string",
    description: expect.any(String),
    multiValued: false,
    required: true,
    caseExact: false,
    mutability: "readWrite",
    returned: "default",
    uniqueness: "server",
  });
  expect(JSON.stringify(schemas)).not.toMatch(/null|password/);
});
