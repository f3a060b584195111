import { Context } from "@temporalio/activity";
import { readClock } from "../src/platform/db/clock.js";
import type { Database } from "../src/platform/db/database.js";
import type { Instant } from "../src/platform/time/instant.js";

/**
 * What Temporal's clock will show when the database's shows this. A workflow sleeps by the one and work falls
 * due by the other, so it would spin for as long as they differ. The answer errs early, which costs one more look.
 */
export async function onTemporalClock(database: Database, at: Instant): Promise<Instant> {
  const askedAt = Context.current().info.currentAttemptScheduledTimestampMs;
  return askedAt + (at - (await readClock(database)));
}
