import type { Transaction } from "../../platform/db/database.js";

/** What is kept by a worker id or a provider's id, outside the claims. */
export async function forgetAccounts(tx: Transaction, sourceId: number, ids: string[]): Promise<void> {
  await tx.query(
    `with account as (
       delete from scim_resources where source_id = $1 and type = 'User' and id::text = any ($2) returning id
     ), membership as (
       delete from scim_members where member in (select id::text from account)
     ), push as (
       delete from held_pushes where source_id = $1 and provider_id = any ($2)
     ), login as (
       delete from last_logins where source_id = $1 and worker_id = any ($2)
     )
     delete from field_times where source_id = $1 and worker_id = any ($2)`,
    [sourceId, ids],
  );
}
