import { randomUUID } from "node:crypto";
import type { Edit } from "../../../connectors/scim/edit.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectPrepared,
} from "../../platform/db/database.js";
import { encryptDocument } from "../../platform/keys/scim.js";
import { type Change, changeOf } from "./change.js";
import { changeMembers } from "./members.js";
import { encryptedLine, type Push } from "./push.js";
import {
  COLUMNS,
  decrypted,
  type EncryptedResource,
  nameTaken,
  OWN_COLUMNS,
  type StoredResource,
} from "./resource.js";
import { storeChange } from "./update.js";

export async function createResource(database: Database, push: Push, edits: Edit[]): Promise<StoredResource> {
  const change = changeOf(push.type, edits);
  const resource = change.members
    ? await insertGroup(database, push, change)
    : ((await insert(database, push, change)) ?? (await revive(database, push, change)));
  if (!resource) throw nameTaken(push, change.row.document);
  return resource;
}

/** One statement, because a first import is little else. Undefined if the name is taken. */
async function insert(db: Queryable, push: Push, change: Change): Promise<StoredResource | undefined> {
  const id = randomUUID();
  const { nameKey, externalId, active, groupName, document } = change.row;
  const { encrypted, terms } = encryptDocument(push.keys, id, document);
  const line = encryptedLine(push, { id, document, members: change.members });
  const [created] = await selectPrepared<Omit<StoredResource, "document">>(
    db,
    `with created as (
       insert into scim_resources
         (source_id, type, id, name_key, external_id, active, group_name, encrypted, terms, created_at, modified_at)
       values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $10)
       on conflict (name_key, source_id, type) do nothing
       returning *
     ), journalled as (
       insert into pushes (source_id, encrypted)
       select source_id, $11 from created
     )
     select ${OWN_COLUMNS} from created r`,
    [
      push.sourceId,
      push.type.name,
      id,
      nameKey,
      externalId,
      active,
      groupName,
      encrypted,
      terms,
      push.at,
      line,
    ],
  );
  return created && { ...created, document };
}

function insertGroup(database: Database, push: Push, change: Change): Promise<StoredResource | undefined> {
  return inTransaction(database, async (tx) => {
    const group = await insert(tx, push, change);
    if (group) await changeMembers(tx, group.id, change);
    return group;
  });
}

/** A provider that has forgotten a leaver creates them anew when they return. */
function revive(database: Database, push: Push, change: Change): Promise<StoredResource | undefined> {
  return inTransaction(database, async (tx) => {
    const [leaver] = await selectAll<EncryptedResource>(
      tx,
      `select ${COLUMNS}
       from scim_resources r
       where r.name_key = $1 and r.source_id = $2 and r.type = 'User'
         and r.external_id = $3 and not r.active
       for update`,
      [change.row.nameKey, push.sourceId, change.row.externalId],
    );
    return leaver && storeChange(tx, push, decrypted(push, leaver), change);
  });
}
