import type { Transaction } from "../db/database.js";

/** Puts each user of a source into the outbox as they stand, to be mapped again. Gives their number. */
export async function restateUsers(tx: Transaction, sourceId: number): Promise<number> {
  // The lock keeps a push that is under way from being followed by what it has replaced.
  const { rowCount } = await tx.query(
    `with users as (
       select id, document || jsonb_build_object('id', id) as resource
       from scim_resources
       where source_id = $1 and type = 'User' and position > 0
       order by position
       for share
     )
     insert into pushes (source_id, line)
     select $1, jsonb_build_object('type', 'User', 'id', id, 'resource', resource)::text || E'\\n'
     from users`,
    [sourceId],
  );
  return rowCount ?? 0;
}
