import { formatPath } from "../attribute.js";
import { readResource } from "../edit.js";
import { ScimError } from "../error.js";
import type { JsonObject } from "../json.js";
import type { ResourceType } from "../resource-types.js";
import type { OnMisfit } from "../values.js";

const SPELLINGS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);
const LONGEST_QUOTE = 60;

/** A user without `active` counts as active, so that one misfit is kept, as its JSON, for the mapping to hold. */
const onMisfit: OnMisfit = (path, _expected, value) => {
  if (formatPath(path) !== "active") return null;
  const isScalar = typeof value === "string" || typeof value === "number";
  const meant = isScalar ? SPELLINGS.get(String(value).trim().toLowerCase()) : undefined;
  return meant ?? quote(value);
};

function quote(value: unknown): string {
  const characters = [...JSON.stringify(value)];
  return characters.slice(0, LONGEST_QUOTE).join("") + (characters.length > LONGEST_QUOTE ? "…" : "");
}

/** A pulled resource as the RFC spells it. What does not fit is left out, since nobody can be asked to mend it. */
export function readPulled(type: ResourceType, resource: JsonObject): JsonObject {
  const whole = tryToRead(type, resource);
  if (whole) return whole;
  const readable = Object.entries(resource).filter(([name, value]) => tryToRead(type, { [name]: value }));
  return readResource(type, Object.fromEntries(readable), onMisfit);
}

function tryToRead(type: ResourceType, resource: JsonObject): JsonObject | undefined {
  try {
    return readResource(type, resource, onMisfit);
  } catch (error) {
    if (error instanceof ScimError) return undefined;
    throw error;
  }
}
