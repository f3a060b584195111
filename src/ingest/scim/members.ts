import type { Transaction } from "../../platform/db/database.js";
import type { Change } from "./change.js";

/** Says whether anything changed. The group's row must be locked. */
export async function changeMembers(tx: Transaction, groupId: string, change: Change): Promise<boolean> {
  if (!change.members) return false;
  const { cleared, added, removed } = change.members;
  let changed = 0;
  if (cleared) changed += await keepOnly(tx, groupId, added);
  if (removed.length > 0) changed += await remove(tx, groupId, removed);
  if (added.length > 0) changed += await add(tx, groupId, added, change.extras);
  return changed > 0;
}

/** A provider that sends the whole list at each change must not make every row be written again. */
async function keepOnly(tx: Transaction, groupId: string, members: string[]): Promise<number> {
  const { rowCount } = await tx.query(
    `delete from scim_members
     where group_id = $1 and member not in (select unnest($2::text[]))`,
    [groupId, members],
  );
  return rowCount ?? 0;
}

async function remove(tx: Transaction, groupId: string, members: string[]): Promise<number> {
  const { rowCount } = await tx.query(
    `delete from scim_members
     where group_id = $1 and member = any ($2)`,
    [groupId, members],
  );
  return rowCount ?? 0;
}

async function add(
  tx: Transaction,
  groupId: string,
  members: string[],
  extras: Change["extras"],
): Promise<number> {
  const rows = members.map((member) => ({ member, extra: extras.get(member) ?? {} }));
  const { rowCount } = await tx.query(
    `insert into scim_members as m (group_id, member, extra)
     select $1, member, extra
     from jsonb_to_recordset($2) as given (member text, extra jsonb)
     on conflict (group_id, member) do update
     set extra = m.extra || excluded.extra
     where not m.extra @> excluded.extra`,
    [groupId, JSON.stringify(rows)],
  );
  return rowCount ?? 0;
}
