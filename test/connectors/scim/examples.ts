import { applyEdits } from "../../../connectors/scim/edit.js";
import { ScimError } from "../../../connectors/scim/error.js";
import type { JsonObject } from "../../../connectors/scim/json.js";
import { readPatch } from "../../../connectors/scim/patch.js";
import { ENTERPRISE, USER } from "../../../connectors/scim/resource-types.js";

export const ENT = ENTERPRISE.name;
export const CORE = USER.schema.id;
export const OWN = "urn:kiln:hr:1.0:User";

export const WORK = { value: "noor@kiln.test", type: "work", primary: true };
export const HOME = { value: "nb@home.test", type: "home" };

export const NOOR: JsonObject = {
  id: "p1",
  externalId: "K-204",
  userName: "Noor.Bakker",
  active: true,
  name: { givenName: "Noor", familyName: "Bakker" },
  emails: [WORK, HOME],
  meta: { lastModified: "2026-03-01T09:30:00.000Z" },
  [ENT]: { department: "Glazing", manager: { value: "p9", displayName: "Sef Adeyemi" } },
  [OWN]: { hireDate: "2021-05-03", skills: ["wheel", "raku"] },
};

export function patched(...Operations: unknown[]): JsonObject {
  return applyEdits(NOOR, readPatch(USER, { Operations }));
}

/** The kind of the ScimError that is thrown, if one is. Any other error fails the test. */
export function refusalOf(attempt: () => unknown): string | number | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof ScimError) return error.scimType ?? error.status;
    throw error;
  }
}

export function nested(depth: number, wrap: (inner: unknown) => unknown, core: unknown = "x"): unknown {
  let value = core;
  for (let level = 0; level < depth; level += 1) value = wrap(value);
  return value;
}
