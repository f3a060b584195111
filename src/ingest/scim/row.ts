import { ScimError } from "../../../connectors/scim/error.js";
import { fold, type JsonObject } from "../../../connectors/scim/json.js";
import { withoutPasswords } from "../../../connectors/scim/passwords.js";
import type { ResourceType } from "../../../connectors/scim/resource-types.js";

/** A document, and the columns that follow from it and are in the clear. */
export interface Row {
  nameKey: string;
  externalId: string | null;
  active: boolean | null;
  groupName: string | null;
  document: JsonObject;
}

/** Well within what an entry of an index can hold. */
const MAX_KEY_BYTES = 1024;
/** As for a body. Without it, one PATCH after another could outgrow what can be stored or read. */
const MAX_RESOURCE_BYTES = 16 * 1024 ** 2;

export function rowOf(type: ResourceType, given: JsonObject): Row {
  // An extension of the provider's own can hold anything, a password too.
  const document = withoutPasswords(given) as JsonObject;
  const { [type.nameAttribute]: name, externalId, active } = document;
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
    active: typeof active === "boolean" ? active : null,
    groupName: type.name === "Group" ? name : null,
    document,
  };
}

export function requireKey(name: string, key: string): string {
  if (Buffer.byteLength(key) <= MAX_KEY_BYTES) return key;
  throw new ScimError("invalidValue", `${name} is over the limit of ${MAX_KEY_BYTES} bytes.`);
}
