import type { Source } from "../../directory/tenants/sources.js";
import type { Transaction } from "../../platform/db/database.js";
import type { DecisionRun } from "./runs.js";

/** For a source that is being removed: ends its syncs, and every way in but those in its config. */
export async function cutOffSource(tx: Transaction, { id, name }: Source, by: DecisionRun): Promise<void> {
  // Runs of pushes go on, because those of groups build on each other.
  await tx.query(
    `update runs
     set status = 'failed', error = 'The source was removed.', finished_at = clock_timestamp()
     where source_id = $1 and status = 'received' and delivery not in ('push', 'withheld')`,
    [id],
  );
  await tx.query("delete from fetched_pages where run_id in (select id from runs where source_id = $1)", [
    id,
  ]);
  await tx.query("delete from vaults where source_id = $1", [id]);
  await tx.query(
    `update tokens
     set revoked_at = clock_timestamp(), revoked_by = $2
     where source_id = $1 and revoked_at is null`,
    [id, by.actor],
  );
  // Each decision that configured it has a copy of its secrets. The audit trail has the rest.
  await tx.query(
    `update runs
     set request = request - 'config'
     where source_id = $1 and status <> 'received' and request ->> 'source' = $2`,
    [by.sourceId, name],
  );
}
