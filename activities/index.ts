import { ApplicationFailure, Context } from "@temporalio/activity";
import { type Database, isRefusedWrite } from "../src/db/database.js";
import { InputError } from "../src/errors.js";
import { settleRun } from "../src/publish/settle.js";
import { formatId } from "../src/reports/ids.js";
import { normalizeRun } from "../src/runs/normalize.js";
import type { OnProgress, Progress } from "../src/runs/progress.js";
import { failRun } from "../src/runs/runs.js";
import type { Claim } from "../src/verify/claim.js";

/** Each takes a run's id, and may be repeated: its work is one transaction, skipped once done. */
export interface Activities {
  normalize(runId: number): Promise<void>;
  verifyAndPublish(runId: number): Promise<void>;
  giveUp(runId: number, why: string): Promise<void>;
}

type Step = (onProgress: OnProgress) => Promise<void>;

const HEARTBEAT_MS = 1000;

export function createActivities(database: Database): Activities {
  // The next step mostly comes to the same worker, which is then spared reading the claims back.
  let lastStaged: { runId: number; claims: Claim[] | undefined } | undefined;

  async function run(runId: number, step: Step): Promise<void> {
    const context = Context.current();
    let latest: Progress | undefined;
    const timer = setInterval(() => context.heartbeat(latest), HEARTBEAT_MS);
    try {
      await step((progress) => {
        latest = progress;
        context.heartbeat(progress);
      });
    } catch (error) {
      if (!(error instanceof InputError || isRefusedWrite(error))) throw error;
      // The message may quote a row, so it stays in PostgreSQL and out of the workflow's history.
      await failRun(database, runId, error.message);
      const message = `Run ${formatId("run", runId)} was refused. Its record in Orgline says why.`;
      throw ApplicationFailure.nonRetryable(message, "Refused");
    } finally {
      clearInterval(timer);
    }
  }

  return {
    normalize: (runId) =>
      run(runId, async (onProgress) => {
        lastStaged = { runId, claims: await normalizeRun(database, runId, onProgress) };
      }),
    verifyAndPublish: (runId) =>
      run(runId, (onProgress) => {
        const claims = lastStaged?.runId === runId ? lastStaged.claims : undefined;
        lastStaged = undefined;
        return settleRun(database, runId, onProgress, claims);
      }),
    giveUp: (runId, why) => failRun(database, runId, why),
  };
}
