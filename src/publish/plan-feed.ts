import type { Run } from "../ingest/runs/runs.js";
import { loadState, type TenantState } from "../quarantine/tenant-state.js";
import { changeOfFeed, type FeedChange } from "./feed-change.js";
import { type Change, type Plan, planRun, type Session } from "./plan.js";
import { planInPart, sizeOfPart } from "./plan-in-part.js";
import { renameWorkers, withRenames } from "./rename.js";

/** Renames and admits people for the sake of the plan. `discardPlanning` takes that back. */
export async function planFeedChange(session: Session, run: Run, feed: FeedChange): Promise<Plan> {
  const { tx, tenant } = session;
  const { source, claims } = feed;
  const most = source.lastRunId === null ? 0 : sizeOfPart(session, claims.length);
  await tx.query("savepoint planning");
  await renameWorkers(session, source, feed.renames);

  const on = (state: TenantState): Change => withRenames(changeOfFeed(state, feed, tenant.now), state, feed);
  // The preview of a decision is published and then rolled back, so it needs the UUIDs too.
  const admitTo = async ({ persons }: TenantState): Promise<void> => {
    if (!run.dryRun || run.kind === "decision") await persons.admit(tx, run, claims);
  };
  const inPart = most > 0 ? await planInPart(session, run, { claims, most, on }) : undefined;
  if (inPart) return admitTo(inPart.state).then(() => inPart);

  const state = await loadState(tx, tenant.id);
  return planRun(session, run, state, { ...on(state), meanwhile: () => admitTo(state) });
}

export async function discardPlanning({ tx }: Session): Promise<void> {
  await tx.query("rollback to savepoint planning");
}
