import type { Database } from "../db/database.js";
import type { Source } from "../tenants/sources.js";
import { effectiveAtOf, type SyncOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { createRun } from "./runs.js";

/**
 * Creates a run whose workflow is to fetch its payload. It counts as captured now, before the first
 * page is read, so that a slow pull never overrides anything newer.
 */
export async function receivePull(database: Database, source: Source, options: SyncOptions): Promise<number> {
  const { tenantId, actor, dryRun } = options;
  await refusePushSource(database, source);
  return createRun(database, {
    tenantId,
    sourceId: source.id,
    actor,
    dryRun,
    // A fetch that misses anyone makes it incremental.
    kind: options.incremental ? "incremental" : "full",
    delivery: "pull",
    request: options.mapping,
    effectiveAt: await effectiveAtOf(database, options),
  });
}
