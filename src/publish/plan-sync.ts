import { largestPart } from "../parts/limits.js";
import { catchUpTerms } from "../parts/term-index.js";
import type { StagedRun } from "../runs/normalize.js";
import type { SyncRun } from "../runs/runs.js";
import { isFeed, listSources, type Source } from "../tenants/sources.js";
import { changeOfSync } from "./feed-change.js";
import { type Change, type Plan, planRun, type Session } from "./plan.js";
import { planInPart } from "./plan-in-part.js";
import { renameWorkers, withRenamed } from "./rename.js";
import { loadState, type TenantState } from "./state.js";

/** Renames and admits people for the sake of the plan. `undoPlanning` takes that back. */
export async function planSync(
  session: Session,
  run: SyncRun,
  source: Source,
  staged: StagedRun,
): Promise<Plan> {
  const { tx, tenant } = session;
  const { claims, staging } = staged;
  const most = sizeOfPart(session, source, staged);
  for (const feed of most > 0 ? (await listSources(tx, tenant.id)).filter(isFeed) : []) {
    await catchUpTerms(tx, tenant.id, { source: feed, calendar: tenant.calendar });
  }

  await tx.query("savepoint planning");
  const renamed = await renameWorkers(session, run, new Map(staging.renames));
  const on = (state: TenantState): Change =>
    withRenamed(state, changeOfSync(state, source, run, staged, tenant.now), renamed);
  const admitTo = async ({ persons }: TenantState): Promise<void> => {
    if (!run.dryRun) await persons.admit(tx, run, claims);
  };

  const inPart = most > 0 ? await planInPart(session, run, { claims, most, on }) : undefined;
  if (inPart) return admitTo(inPart.state).then(() => inPart);
  const state = await loadState(tx, tenant.id);
  return planRun(session, run, state, { ...on(state), meanwhile: () => admitTo(state) });
}

export async function undoPlanning({ tx }: Session): Promise<void> {
  await tx.query("rollback to savepoint planning");
}

/** A part builds on the last verdict. 0 if none will do. */
function sizeOfPart({ tenant }: Session, source: Source, { claims }: StagedRun): number {
  const { tally, verdictStands } = tenant;
  if (!verdictStands || !tally?.withAccess || source.lastRunId === null) return 0;
  return largestPart(tally.published, claims.length);
}
