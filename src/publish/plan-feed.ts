import type { Run } from "../ingest/runs/runs.js";
import { earliest } from "../platform/time/instant.js";
import { EVERYONE, planChange } from "./affected/plan-change.js";
import { changeOfFeed, type FeedChange } from "./feed-change.js";
import type { Plan, Session } from "./plan.js";
import { renameWorkers, withRenames } from "./rename.js";

/** Renames and admits people for the sake of the plan. `discardPlanning` takes that back. */
export async function planFeedChange(session: Session, run: Run, feed: FeedChange): Promise<Plan> {
  const { tx, tenant } = session;
  const { source, claims } = feed;
  await tx.query("savepoint planning");
  await renameWorkers(session, source, feed.renames);

  const from = earliest(claims.map(({ changedFrom }) => changedFrom));
  const changesRules = source.lastRunId === null || feed.next.policies !== source.policies;
  const seeds = changesRules ? EVERYONE : { claims, from, renames: feed.renames.size > 0 };
  return planChange(session, run, seeds, (state) => ({
    ...withRenames(changeOfFeed(state, feed, tenant.now), state, feed),
    // The preview of a decision is published and then rolled back, so it needs the UUIDs too.
    meanwhile: async () => {
      if (!run.dryRun || run.kind === "decision") await state.persons.admit(tx, run, claims);
    },
  }));
}

export async function discardPlanning({ tx }: Session): Promise<void> {
  await tx.query("rollback to savepoint planning");
}
