import { selectAll, type Transaction } from "../../platform/db/database.js";
import type { Stamp } from "../persons/versions.js";

export const SA_ROOT = 0;

export interface NewAccounts {
  names: string[];
  parentId: number;
  /** The person who manages them; by default, the one who manages the parent. */
  managerId?: string;
  /** For a single SA, an anchor that is there already. */
  anchorId?: number;
}

/** Creates SAs, each with an anchor of its own and its manager's membership. Gives their ids by name. */
export async function createAccounts(
  tx: Transaction,
  accounts: NewAccounts,
  stamp: Stamp & { validFrom: Date | "-infinity" },
): Promise<Map<string, number>> {
  const ids = await insertAccounts(tx, stamp.tenantId, accounts);
  await tx.query(
    `insert into membership_versions (
       tenant_id, sa_id, person_id, home, suspended, run_id, captured_at, valid_from, recorded_from
     )
     select tenant_id, id, sa_manager, false, false, $2, $3, $4, $5
     from accounts
     where id = any ($1)`,
    [[...ids.values()], stamp.runId, stamp.capturedAt, stamp.validFrom, stamp.recordedAt],
  );
  return ids;
}

/** Each must have its root by the time that the transaction commits. */
export async function insertAccounts(
  tx: Transaction,
  tenantId: number,
  { names, parentId, managerId, anchorId }: NewAccounts,
): Promise<Map<string, number>> {
  if (names.length === 0) return new Map();
  const created = await selectAll<{ name: string; id: number }>(
    tx,
    `with parent as (
       select id, anchor_id, sa_manager from accounts where id = $3
     ),
     new_anchor as (
       insert into anchors (tenant_id, name, parent_id)
       select $1, name, parent.anchor_id
       from unnest($2::text[]) as name, parent
       where $5::integer is null
       returning id, name
     ),
     anchor (id, name) as (
       select * from new_anchor
       union all
       select $5, $2[1] where $5 is not null
     )
     insert into accounts (tenant_id, name, parent_id, anchor_id, sa_manager)
     select $1, anchor.name, parent.id, anchor.id, coalesce($4, parent.sa_manager)
     from anchor, parent
     returning name, id`,
    [tenantId, names, parentId, managerId, anchorId],
  );
  return new Map(created.map(({ name, id }) => [name, id]));
}
