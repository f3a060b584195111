import { lockTenant } from "../directory/tenants/lock.js";
import type { OnProgress } from "../ingest/runs/progress.js";
import { expirePayloads } from "../ingest/runs/retention.js";
import { getRun, isPushed, lockRun } from "../ingest/runs/runs.js";
import { type Database, inTransaction } from "../platform/db/database.js";
import { noteCounts } from "../quarantine/count-history.js";
import { grantGrace } from "../quarantine/grace.js";
import { publishDecision } from "./decision.js";
import { publishSync } from "./sync.js";

/**
 * Verifies and publishes a run in one transaction, under its tenant's lock, so no verdict is ever
 * reached on an older state than it is written to. A run that has ended is left as it is.
 */
export function verifyAndPublish(database: Database, runId: number, onProgress: OnProgress): Promise<void> {
  return inTransaction(database, async (tx) => {
    const tenant = await lockTenant(tx, (await getRun(tx, runId)).tenantId);
    const run = await lockRun(tx, runId);
    if (run.status !== "received" || run.kind === "timer") return;

    const session = { tx, tenant, onProgress };
    await (run.kind === "decision" ? publishDecision(session, run) : publishSync(session, run));
    if (run.kind !== "decision" && (isPushed(run) || run.trigger === "webhook"))
      await grantGrace(tx, tenant.id);
    // Where only commands are run, no worker is there for it.
    if (run.kind === "full" && !run.dryRun) await expirePayloads(tx, tenant);
    if (!run.dryRun) await noteCounts(tx, tenant.id);
  });
}
