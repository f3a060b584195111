import { type Attribute, findAttribute, undeclared } from "../../connectors/scim/attribute.js";
import { ScimError } from "../../connectors/scim/error.js";
import { comparable } from "../../connectors/scim/filter.js";
import { fold, isObject, type JsonObject } from "../../connectors/scim/json.js";
import { withoutPasswords } from "../../connectors/scim/passwords.js";
import type { ResourceType } from "../../connectors/scim/resource-types.js";

/** The columns that follow from a document. */
export interface Row {
  nameKey: string;
  externalId: string | null;
  document: JsonObject;
  folded: JsonObject;
}

/** Well within what an entry of an index can hold. */
const MAX_KEY_BYTES = 1024;
/** As for a body. Without it, one PATCH after another could outgrow what can be stored or read. */
const MAX_RESOURCE_BYTES = 16 * 1024 ** 2;

export function rowOf(type: ResourceType, given: JsonObject): Row {
  // An extension of the provider's own can hold anything, a password too.
  const document = withoutPasswords(given) as JsonObject;
  const { [type.nameAttribute]: name, externalId } = document;
  if (typeof name !== "string" || name.trim() === "") {
    throw new ScimError("invalidValue", `A ${type.name} must have a ${type.nameAttribute}.`);
  }
  const nameKey = requireKey(type.nameAttribute, fold(name));
  if (Buffer.byteLength(JSON.stringify(document)) > MAX_RESOURCE_BYTES) {
    throw new ScimError(413, `The ${type.name} would be over the limit of 16 MiB. Send less of it.`);
  }
  return {
    nameKey,
    externalId: typeof externalId === "string" ? requireKey("externalId", externalId) : null,
    document,
    folded: foldParts(type.attributes, document),
  };
}

export function requireKey(name: string, key: string): string {
  if (Buffer.byteLength(key) <= MAX_KEY_BYTES) return key;
  throw new ScimError("invalidValue", `${name} is over the limit of ${MAX_KEY_BYTES} bytes.`);
}

/** Folded here and not in SQL, where the result would depend on the locale of the database. */
function foldParts(attributes: Attribute[] | undefined, holder: JsonObject): JsonObject {
  const parts = Object.entries(holder).map(([name, value]) => {
    const attribute = findAttribute(attributes, name) ?? undeclared(name);
    return [name, foldValue(attribute, value)];
  });
  return Object.fromEntries(parts);
}

function foldValue(attribute: Attribute, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => foldValue(attribute, entry));
  return isObject(value) ? foldParts(attribute.subAttributes, value) : comparable(attribute, value);
}
