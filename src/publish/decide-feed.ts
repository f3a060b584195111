import { stageClaims, supersedeClaims } from "../claims/store.js";
import { markIfStated } from "../graph/due.js";
import { formatId } from "../reports/ids.js";
import { followDecidedClaims } from "../runs/provider-ids.js";
import type { DecisionRun } from "../runs/runs.js";
import { saveSource } from "../tenants/sources.js";
import type { FeedChange } from "./feed-change.js";
import { type Outcome, publishAndReport } from "./outcome.js";
import type { Session } from "./plan.js";
import { planFeedChange } from "./plan-feed.js";

/** Publishes a decision that changes a feed's claims. It is a run of that feed, so its claims are in force as a sync's are. */
export async function publishFeedDecision(
  session: Session,
  run: DecisionRun,
  feed: FeedChange,
): Promise<Outcome> {
  const { tx, tenant } = session;
  const { source, next, claims } = feed;
  const stated = claims.filter(({ statements }) => statements.length > 0);
  const outcome = await publishAndReport(session, run, await planFeedChange(session, run, feed));
  await supersedeClaims(tx, source.id, run.id, claims);
  await stageClaims(tx, run.id, stated);
  await markIfStated(tx, tenant.id, ["position"]);
  await followDecidedClaims(tx, source.id, stated);
  await saveSource(tx, { ...next, lastRunId: run.id });
  // An undo takes the run by this id.
  return { runId: formatId("run", run.id), ...outcome };
}
