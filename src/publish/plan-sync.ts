import type { StagedRun } from "../runs/normalize.js";
import type { SyncRun } from "../runs/runs.js";
import type { Source } from "../tenants/sources.js";
import { changeOfSync } from "./feed-change.js";
import { prepareParts, sizeOfPart } from "./part-size.js";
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
  const most = source.lastRunId === null ? 0 : sizeOfPart(session, claims.length);
  if (most > 0) await prepareParts(session);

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
