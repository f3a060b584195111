import type { Edit } from "../../connectors/scim/edit.js";
import { type Database, isDatabaseError, selectAll, type Transaction } from "../db/database.js";
import { type Change, changeOf } from "./change.js";
import { changeMembers } from "./members.js";
import { type Push, recordPush } from "./push.js";
import { COLUMNS, isId, nameTaken, notFound, requireVersion, type StoredResource } from "./resource.js";
import { inRefusableTransaction } from "./transaction.js";

export function replaceResource(
  database: Database,
  push: Push,
  id: string,
  edits: Edit[],
): Promise<StoredResource> {
  const change = changeOf(push.type, edits);
  return inRefusableTransaction(database, async (tx) =>
    storeChange(tx, push, await lock(tx, push, id), change),
  );
}

export function patchResource(
  database: Database,
  push: Push,
  id: string,
  edits: Edit[],
): Promise<StoredResource> {
  return inRefusableTransaction(database, async (tx) => {
    const present = await lock(tx, push, id);
    return storeChange(tx, push, present, changeOf(push.type, edits, present.document));
  });
}

async function lock(tx: Transaction, push: Push, id: string): Promise<StoredResource> {
  const [resource] = await selectAll<StoredResource>(
    tx,
    `select ${COLUMNS}
     from scim_resources r
     where r.id = $1 and r.source_id = $2 and r.type = $3
     for update`,
    [isId(id) ? id : null, push.sourceId, push.type.name],
  );
  if (!resource) throw notFound(push, id);
  requireVersion(push.ifMatch, resource);
  return resource;
}

/** The resource must be locked. A write that changes nothing is journalled, and keeps the version. */
export async function storeChange(
  tx: Transaction,
  push: Push,
  present: StoredResource,
  change: Change,
): Promise<StoredResource> {
  const { id } = present;
  const { nameKey, externalId, document, folded } = change.row;
  const membersChanged = await changeMembers(tx, id, change);
  const [updated] = await selectAll<StoredResource>(
    tx,
    `update scim_resources r
     set name_key = $2, external_id = $3, document = $4, folded = $5,
         version = version + 1, modified_at = greatest(modified_at, $6)
     where id = $1 and (document <> $4 or $7)
     returning ${COLUMNS}`,
    [id, nameKey, externalId, document, folded, push.at, membersChanged],
  ).catch((error: unknown) => {
    throw isNameClash(error) ? nameTaken(push, document) : error;
  });
  await recordPush(tx, push, { id, document, members: change.members });
  return updated ?? present;
}

const DEADLOCK = "40P01";

/** Two resources that take each other's names at the same moment end in a deadlock. */
function isNameClash(error: unknown): boolean {
  if (!isDatabaseError(error)) return false;
  return error.constraint === "scim_resources_name" || error.code === DEADLOCK;
}
