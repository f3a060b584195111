import { type Database, selectAll, type Transaction } from "../../platform/db/database.js";
import { type Push, recordPush } from "./push.js";
import { COLUMNS, decrypted, type EncryptedResource, isId, notFound, requireVersion } from "./resource.js";
import { inRefusableTransaction } from "./transaction.js";

/** It leaves the groups that list it, too. Its one line in the journal stands for that as well. */
export async function deleteResource(database: Database, push: Push, id: string): Promise<void> {
  if (!isId(id)) throw notFound(push, id);
  await inRefusableTransaction(database, async (tx) => {
    const locked = await lockWithGroups(tx, push.sourceId, id);
    const found = locked.find((one) => one.id === id && one.type === push.type.name);
    if (!found) throw notFound(push, id);
    const resource = decrypted(push, found);
    requireVersion(push.ifMatch, resource);

    const groupIds = locked.filter((one) => one !== found).map((group) => group.id);
    await tx.query(
      `with left_groups as (
         delete from scim_members
         where member = $1::uuid::text and group_id = any ($2)
         returning group_id
       ), touched as (
         update scim_resources
         set version = version + 1, modified_at = greatest(modified_at, $3)
         where id in (select group_id from left_groups)
       ), emptied as (
         delete from scim_members where group_id = $1
       )
       delete from scim_resources where id = $1`,
      [id, groupIds, push.at],
    );
    await recordPush(tx, push, { id, document: resource.document, deleted: true });
  });
}

/** In the order of their ids, so that two deletions cannot wait for each other. */
function lockWithGroups(tx: Transaction, sourceId: number, id: string): Promise<EncryptedResource[]> {
  return selectAll<EncryptedResource>(
    tx,
    `select ${COLUMNS}
     from scim_resources r
     where r.source_id = $2
       and r.id = any (array(select group_id from scim_members where member = $1::uuid::text) || $1::uuid)
     order by r.id
     for update`,
    [id, sourceId],
  );
}
