import type { Attribute } from "./attribute.js";
import type { JsonObject } from "./json.js";
import { RESOURCE_TYPES } from "./resource-types.js";

export type DiscoveryDocument = JsonObject & { id: string };

/** What `/ResourceTypes` lists, as in section 6 of RFC 7643. */
export function resourceTypeDocuments(baseUrl: string): DiscoveryDocument[] {
  return RESOURCE_TYPES.map(({ name, endpoint, schema, extensions }) => ({
    schemas: ["urn:ietf:params:scim:schemas:core:2.0:ResourceType"],
    id: name,
    name,
    description: schema.description,
    endpoint: `/${endpoint}`,
    schema: schema.id,
    schemaExtensions: extensions.map(({ id }) => ({ schema: id, required: false })),
    meta: metaOf(baseUrl, "ResourceType", name),
  }));
}

/** What `/Schemas` lists, as in section 7 of RFC 7643. */
export function schemaDocuments(baseUrl: string): DiscoveryDocument[] {
  const schemas = RESOURCE_TYPES.flatMap(({ schema, extensions }) => [schema, ...extensions]);
  return schemas.map(({ id, name, description, attributes }) => ({
    schemas: ["urn:ietf:params:scim:schemas:core:2.0:Schema"],
    id,
    name,
    description,
    attributes: attributes.map(definitionOf),
    meta: metaOf(baseUrl, "Schema", id),
  }));
}

function metaOf(baseUrl: string, resourceType: string, id: string): JsonObject {
  return { resourceType, location: `${baseUrl.replace(/\/$/, "")}/${resourceType}s/${id}` };
}

/** Defaults are spelt out and what does not apply is left out, because Entra refuses a null. */
function definitionOf(attribute: Attribute): JsonObject {
  const { name, type, description, canonicalValues, referenceTypes, subAttributes } = attribute;
  return {
    name,
    type,
    description,
    multiValued: attribute.multiValued ?? false,
    required: attribute.required ?? false,
    caseExact: attribute.caseExact ?? false,
    mutability: attribute.mutability ?? "readWrite",
    returned: "default",
    uniqueness: attribute.uniqueness ?? "none",
    ...(canonicalValues && { canonicalValues }),
    ...(referenceTypes && { referenceTypes }),
    ...(subAttributes && { subAttributes: subAttributes.map(definitionOf) }),
  };
}
