import { type Queryable, selectAll, type Transaction } from "../db/database.js";
import type { Hold } from "../history/holds.js";

export async function loadHolds(db: Queryable, tenantId: number): Promise<Hold[]> {
  const rows = await selectAll<{ holds: Hold[] }>(db, "select holds from link_holds where tenant_id = $1", [
    tenantId,
  ]);
  return rows[0]?.holds ?? [];
}

export async function saveHolds(tx: Transaction, tenantId: number, holds: readonly Hold[]): Promise<void> {
  await tx.query(
    `insert into link_holds (tenant_id, holds) values ($1, $2)
     on conflict (tenant_id) do update
     set holds = excluded.holds
     where link_holds.holds::text <> excluded.holds::text`,
    [tenantId, JSON.stringify(holds)],
  );
}
