import type { Edit } from "../../../connectors/scim/edit.js";
import { excerpt, ScimError } from "../../../connectors/scim/error.js";
import { fold } from "../../../connectors/scim/json.js";
import { type Queryable, selectAll } from "../../platform/db/database.js";
import type { Collection } from "./resource.js";

/** The id of the resource with the externalId that the edits set. Among several, the name decides. */
export async function matchByExternalId(
  db: Queryable,
  { sourceId, type }: Collection,
  edits: readonly Edit[],
): Promise<string | undefined> {
  const externalId = textSetBy(edits, "externalId");
  if (!externalId) return undefined;
  const [best, other] = await selectAll<{ id: string; hasName: boolean }>(
    db,
    `select id, name_key = $4 as "hasName"
     from scim_resources
     where external_id = $1 and source_id = $2 and type = $3
     order by "hasName" desc
     limit 2`,
    [externalId, sourceId, type.name, fold(textSetBy(edits, type.nameAttribute))],
  );
  if (!other || best?.hasName) return best?.id;
  const detail = `Several ${type.endpoint} have the externalId ${excerpt(externalId)}. Address one by its id.`;
  throw new ScimError("uniqueness", detail);
}

function textSetBy(edits: readonly Edit[], name: string): string {
  const value = edits.findLast(({ target }) => target.path[0]?.name === name)?.value;
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}
