import { cleanCell } from "../../connectors/file/clean-cell.js";
import { matches, valueAt } from "../../connectors/scim/filter.js";
import type { ResourceEntry } from "../../connectors/scim/journal.js";
import { asList, isObject, type JsonObject } from "../../connectors/scim/json.js";
import { parseTarget } from "../../connectors/scim/parse-filter.js";
import { USER } from "../../connectors/scim/resource-types.js";
import type { Field } from "../fields.js";

/** The attributes that each field is read from. The first that a user has counts. */
export const USUAL_PATHS: Partial<Record<Field, string[]>> = {
  id: ["employeeNumber", "externalId", "userName"],
  name: ["displayName", "name.formatted"],
  givenName: ["name.givenName"],
  familyName: ["name.familyName"],
  email: ['emails[type eq "work"].value', "emails[not (type pr)].value"],
  manager: ["manager.value"],
  title: ["title"],
  department: ["department"],
  costCenter: ["costCenter"],
  employmentType: ["userType"],
  location: ['addresses[type eq "work"].locality'],
  country: ['addresses[type eq "work"].country'],
  region: ['addresses[type eq "work"].region'],
  locale: ["locale"],
};

export function endsAccess({ type, deleted, resource }: ResourceEntry): boolean {
  return type === "User" && (deleted === true || resource.active === false);
}

/** Reads a user as a cell of a table: cleaned, and empty when blank. */
export function cellReader(paths: readonly string[]): (user: JsonObject) => string {
  const targets = paths.flatMap((path) => parseTarget(USER, path) ?? []);
  return (user) => {
    const values = targets.flatMap(({ path, where, part }) => {
      const found = asList(valueAt(user, path));
      if (!where) return found;
      const entries = found.filter(isObject).filter((entry) => matches(where, entry));
      return (entries.find(({ primary }) => primary) ?? entries[0])?.[part?.name ?? "value"] ?? [];
    });
    const cells = values.map((value) => (typeof value === "object" ? "" : cleanCell(String(value))));
    return cells.find(Boolean) ?? "";
  };
}
