import { type Database, inTransaction, selectAll } from "../../platform/db/database.js";
import { refuseReusedKey } from "./request-keys.js";
import { createRun, type NewRun } from "./runs.js";

/** A request that comes again with the same key is given the first one's run, unless that has failed. */
export function createRunOnce(database: Database, run: NewRun, key: string): Promise<number> {
  return inTransaction(database, async (tx) => {
    await tx.query("select pg_advisory_xact_lock(hashtextextended($2, $1))", [run.tenantId, key]);
    const [earlier] = await selectAll<{ id: number; isSame: boolean }>(
      tx,
      `select id, request = $3 and actor = $4 as "isSame"
       from runs
       where tenant_id = $1 and idempotency_key = $2 and status <> 'failed'`,
      [run.tenantId, key, run.request, run.actor],
    );
    if (earlier?.isSame) return earlier.id;
    if (earlier) refuseReusedKey();

    const id = await createRun(tx, run);
    await tx.query("update runs set idempotency_key = $2 where id = $1", [id, key]);
    return id;
  });
}
