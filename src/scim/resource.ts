import { excerpt, ScimError } from "../../connectors/scim/error.js";
import type { JsonObject } from "../../connectors/scim/json.js";
import type { ResourceType } from "../../connectors/scim/resource-types.js";

/** The users or the groups of one source. No query looks beyond its source. */
export interface Collection {
  sourceId: number;
  type: ResourceType;
}

export interface StoredResource {
  type: ResourceType["name"];
  id: string;
  /** Without id, meta, members and groups. */
  document: JsonObject;
  version: number;
  createdAt: Date;
  modifiedAt: Date;
  /** A group's members or a user's groups, if they were asked for and there are any. */
  links?: JsonObject[] | null;
}

/** Of `scim_resources r`. */
export const COLUMNS = `r.type, r.id, r.document, r.version,
  r.created_at as "createdAt", r.modified_at as "modifiedAt"`;

/** Ids are case-exact, so one in capitals is no id. */
export function isId(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

export function notFound({ type }: Collection, id: string): ScimError {
  return new ScimError(404, `There is no ${type.name} with the id ${excerpt(id)}.`);
}

export function etagOf({ version }: StoredResource): string {
  return `W/"${version}"`;
}

/** Whether a header such as If-Match names this version. SCIM compares weakly, even for writes. */
export function namesVersion(header: string, { version }: StoredResource): boolean {
  const tags = header.split(",").map((tag) => tag.trim().replace(/^W\//, ""));
  return tags.includes("*") || tags.includes(`"${version}"`);
}

export function requireVersion(ifMatch: string | undefined, resource: StoredResource): void {
  if (ifMatch === undefined || namesVersion(ifMatch, resource)) return;
  const detail = `The ${resource.type} has changed, and is now at ${etagOf(resource)}. Read it again.`;
  throw new ScimError(412, detail);
}

export function nameTaken({ type }: Collection, document: JsonObject): ScimError {
  const name = excerpt(String(document[type.nameAttribute]));
  return new ScimError("uniqueness", `Another ${type.name} has the ${type.nameAttribute} ${name}.`);
}
