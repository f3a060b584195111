import type { Transaction } from "../../platform/db/database.js";

/** Gives a failed fetch's webhooks back to the inbox. Each waits as long again as it has, for three days. */
export async function putOffCues(tx: Transaction, runId: number): Promise<void> {
  await tx.query(
    `update webhooks
     set run_id = null, due_at = now() + least(greatest(now() - received_at, '5 seconds'), '30 minutes')
     where run_id = $1 and received_at > now() - interval '3 days'`,
    [runId],
  );
}
