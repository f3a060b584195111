import { isDeepStrictEqual } from "node:util";
import type { Edit } from "../../../connectors/scim/edit.js";
import {
  type Database,
  isDatabaseError,
  selectAll,
  selectOne,
  type Transaction,
} from "../../platform/db/database.js";
import { encryptDocument } from "../../platform/keys/scim.js";
import { type Change, changeOf, keepingOff } from "./change.js";
import { changeMembers } from "./members.js";
import { type Push, recordPush } from "./push.js";
import {
  COLUMNS,
  decrypted,
  type EncryptedResource,
  isId,
  nameTaken,
  notFound,
  requireVersion,
  type StoredResource,
} from "./resource.js";
import type { Row } from "./row.js";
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
  const [found] = await selectAll<EncryptedResource>(
    tx,
    `select ${COLUMNS}
     from scim_resources r
     where r.id = $1 and r.source_id = $2 and r.type = $3
     for update`,
    [isId(id) ? id : null, push.sourceId, push.type.name],
  );
  if (!found) throw notFound(push, id);
  const resource = decrypted(push, found);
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
  const row = keepingOff(push.type, change, present.isOff === true);
  const { document } = row;
  const membersChanged = await changeMembers(tx, id, change);
  const isChanged =
    membersChanged || !isDeepStrictEqual(JSON.parse(JSON.stringify(document)), present.document);
  const stored = isChanged ? await update(tx, push, id, row) : present;
  const pushed = row.active === false ? { ...document, active: false } : document;
  await recordPush(tx, push, { id, document: pushed, members: change.members });
  return stored;
}

async function update(tx: Transaction, push: Push, id: string, row: Row): Promise<StoredResource> {
  const { encrypted, terms } = encryptDocument(push.keys, id, row.document);
  const updated = await selectOne<EncryptedResource>(
    tx,
    `update scim_resources r
     set name_key = $2, external_id = $3, active = $4, group_name = $5, encrypted = $6, terms = $7,
         version = version + 1, modified_at = greatest(modified_at, $8)
     where id = $1
     returning ${COLUMNS}`,
    [id, row.nameKey, row.externalId, row.active, row.groupName, encrypted, terms, push.at],
  ).catch((error: unknown) => {
    throw isNameClash(error) ? nameTaken(push, row.document) : error;
  });
  return decrypted(push, updated);
}

const DEADLOCK = "40P01";

/** Two resources that take each other's names at the same moment end in a deadlock. */
function isNameClash(error: unknown): boolean {
  if (!isDatabaseError(error)) return false;
  return error.constraint === "scim_resources_name" || error.code === DEADLOCK;
}
