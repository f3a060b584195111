import { readResource } from "../edit.js";
import { ScimError } from "../error.js";
import type { JsonObject } from "../json.js";
import type { ResourceType } from "../resource-types.js";

const leaveOut = (): null => null;

/** A pulled resource as the RFC spells it. What does not fit is left out, since nobody can be asked to mend it. */
export function readPulled(type: ResourceType, resource: JsonObject): JsonObject {
  const whole = tryToRead(type, resource);
  if (whole) return whole;
  const readable = Object.entries(resource).filter(([name, value]) => tryToRead(type, { [name]: value }));
  return readResource(type, Object.fromEntries(readable), leaveOut);
}

function tryToRead(type: ResourceType, resource: JsonObject): JsonObject | undefined {
  try {
    return readResource(type, resource, leaveOut);
  } catch (error) {
    if (error instanceof ScimError) return undefined;
    throw error;
  }
}
