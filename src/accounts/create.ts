import { selectAll, type Transaction } from "../db/database.js";
import type { Stamp } from "../directory/versions.js";
import { addRootMemberships } from "./memberships.js";

export const SA_ROOT = 0;

export interface NewAccounts {
  names: string[];
  parentId: number;
  /** The person who manages them; by default, the one who manages the parent. */
  managerId?: string;
}

/** Creates SAs, each with an anchor of its own and its manager's membership. Gives their ids by name. */
export async function createAccounts(
  tx: Transaction,
  { names, parentId, managerId }: NewAccounts,
  stamp: Stamp,
): Promise<Map<string, number>> {
  if (names.length === 0) return new Map();
  const created = await selectAll<{ name: string; scopeId: number; personId: string }>(
    tx,
    `with parent as (
       select id, anchor_id, sa_manager from accounts where id = $3
     ),
     anchor as (
       insert into anchors (tenant_id, name, parent_id)
       select $1, name, parent.anchor_id
       from unnest($2::text[]) as name, parent
       returning id, name
     )
     insert into accounts (tenant_id, name, parent_id, anchor_id, sa_manager)
     select $1, anchor.name, parent.id, anchor.id, coalesce($4, parent.sa_manager)
     from anchor, parent
     returning name, id as "scopeId", sa_manager as "personId"`,
    [stamp.tenantId, names, parentId, managerId],
  );
  await addRootMemberships(tx, created, stamp);
  return new Map(created.map(({ name, scopeId }) => [name, scopeId]));
}
