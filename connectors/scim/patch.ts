import { formatPath } from "./attribute.js";
import { type Edit, editAt, editsOf, isReadOnly } from "./edit.js";
import { excerpt, ScimError } from "./error.js";
import { asList, isObject, type JsonObject, memberOf } from "./json.js";
import { parseTarget } from "./parse-filter.js";
import { namesPassword } from "./passwords.js";
import { isCoreSchema, type ResourceType } from "./resource-types.js";
import { MEMBERS } from "./schemas.js";

const OPS = ["add", "replace", "remove"] as const;
const SCIM_1_SCHEMA = "urn:scim:schemas:core:1.0";

/**
 * The edits that a PATCH asks for, in order. A `path` must name something that can be written. Keys of a
 * value that do not are passed over, as in a PUT, because Okta repeats the `id` there.
 */
export function readPatch(type: ResourceType, body: unknown): Edit[] {
  const operations = asList(memberOf(body, "Operations"));
  if (operations.length > 0) return operations.flatMap((operation) => readOperation(type, operation));
  if (isObject(body) && asList(memberOf(body, "schemas")).includes(SCIM_1_SCHEMA)) {
    return readPartialResource(type, body);
  }
  throw new ScimError("invalidSyntax", "A PATCH needs a list of at least one operation in Operations.");
}

function readOperation(type: ResourceType, operation: unknown): Edit[] {
  const word = memberOf(operation, "op");
  const op = OPS.find((known) => typeof word === "string" && known === word.toLowerCase());
  if (!op) throw new ScimError("invalidSyntax", "Each operation needs an op: add, replace or remove.");

  const path = memberOf(operation, "path") ?? "";
  if (typeof path !== "string") throw new ScimError("invalidPath", "The path of an operation must be text.");
  const value = memberOf(operation, "value");
  if (path.trim() !== "" && !isCoreSchema(path)) return readAtPath(type, op, path, value);

  if (op === "remove") throw new ScimError("noTarget", "A remove needs a path that says what to remove.");
  if (!isObject(value)) {
    throw new ScimError(
      "invalidValue",
      "An operation with no path needs an object of attributes as its value.",
    );
  }
  return editsOf(type, op, value);
}

function readAtPath(type: ResourceType, op: Edit["op"], path: string, value: unknown): Edit[] {
  if (namesPassword(path)) return [];
  const target = parseTarget(type, path);
  if (!target) throw new ScimError("invalidPath", `${type.name} has no attribute ${excerpt(path)}.`);
  if (isReadOnly(target)) throw new ScimError("mutability", `${formatPath(target.path)} is read-only.`);

  // OneLogin names the member to add in the filter alone.
  const namesMember = op === "add" && target.path[0] === MEMBERS && target.where && !target.part;
  if (value === undefined && op !== "remove" && !namesMember) {
    throw new ScimError("invalidValue", `The operation on ${excerpt(path)} needs a value.`);
  }
  return [editAt(op, target, value)];
}

/** SCIM 1.1 sends the attributes to merge, lists those to clear in `meta`, and marks entries to delete. */
function readPartialResource(type: ResourceType, body: JsonObject): Edit[] {
  const cleared = asList(memberOf(memberOf(body, "meta"), "attributes"));
  const removals = cleared.flatMap((path) => readOperation(type, { op: "remove", path }));
  return [...removals, ...editsOf(type, "add", body).flatMap(splitOffDeletions)];
}

function splitOffDeletions(edit: Edit): Edit[] {
  if (!edit.target.path.at(-1)?.multiValued || edit.target.where) return [edit];
  const entries = asList(edit.value);
  return [
    { ...edit, op: "remove", value: entries.filter(isMarkedDeleted) },
    { ...edit, value: entries.filter((entry) => !isMarkedDeleted(entry)) },
  ];
}

function isMarkedDeleted(entry: unknown): boolean {
  const operation = memberOf(entry, "operation");
  return typeof operation === "string" && operation.toLowerCase() === "delete";
}
