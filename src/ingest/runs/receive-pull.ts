import type { Source } from "../../directory/tenants/sources.js";
import type { Queryable } from "../../platform/db/database.js";
import { kindOf } from "./connection.js";
import { effectiveAtOf, type SyncOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { givenBy } from "./run-mapping.js";
import { createRun, type SyncRun } from "./runs.js";

export type PullOptions = SyncOptions & Partial<Pick<SyncRun, "trigger" | "wanted">>;

/**
 * Creates a run whose workflow is to fetch its payload. It counts as captured now, before the first
 * page is read, so that a slow pull never overrides anything newer.
 */
export async function receivePull(db: Queryable, source: Source, options: PullOptions): Promise<number> {
  const { tenantId, actor, dryRun, reason, trigger, wanted } = options;
  await refusePushSource(db, source);
  return createRun(db, {
    tenantId,
    sourceId: source.id,
    actor,
    dryRun,
    reason,
    trigger,
    wanted,
    // A fetch that misses anyone makes it incremental.
    kind: options.incremental ? "incremental" : "full",
    delivery: (await kindOf(source.config?.kind)).delivery,
    ...givenBy(options),
    effectiveAt: await effectiveAtOf(db, options),
  });
}
