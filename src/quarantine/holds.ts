import type { Hold } from "../engine/history/holds.js";
import type { PersonKey } from "../engine/verify/directory.js";
import { type Queryable, selectAll, type Transaction } from "../platform/db/database.js";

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

export async function renameInHolds(
  tx: Transaction,
  tenantId: number,
  renames: ReadonlyMap<PersonKey, PersonKey>,
): Promise<void> {
  const renamed = (key: PersonKey): PersonKey => renames.get(key) ?? key;
  const holds = (await loadHolds(tx, tenantId)).map(({ alias, finding, ...hold }) => ({
    ...hold,
    alias: renamed(alias),
    finding: { ...finding, workers: finding.workers.map(renamed), aliases: finding.aliases?.map(renamed) },
  }));
  await saveHolds(tx, tenantId, holds);
}
