import { InputError } from "../errors.js";
import type { StagedRun } from "../runs/normalize.js";
import type { SyncRun } from "../runs/runs.js";
import { dateOf } from "../tenants/tenants.js";
import type { Session } from "./publish.js";

/**
 * A run is verified against the latest tree only, so it cannot take effect before the latest
 * change, nor in the future. Moving its date in silence would falsify the history.
 */
export async function requireUsableEffectiveDate(
  { tx, tenant }: Session,
  run: SyncRun,
  { claims }: StagedRun,
): Promise<void> {
  if (!run.effectiveAt) return;
  const date = await dateOf(tx, run.effectiveAt);
  if (run.effectiveAt > tenant.now) {
    throw new InputError(
      `--effective ${date} is in the future, and a sync cannot be dated ahead. Nothing was changed.\n` +
        `The file is stored: run \`orgline replay r_${run.id}\` on that day.`,
    );
  }

  if (!tenant.changedFrom || run.replayOf !== null || claims.length === 0) return;
  const latest = await dateOf(tx, tenant.changedFrom);
  if (date < latest) {
    throw new InputError(
      `--effective ${date} is before the tenant's latest change, on ${latest}. Nothing was changed.\n` +
        `Sync dated files in the order of their dates, or give ${latest} or later.`,
    );
  }
}
