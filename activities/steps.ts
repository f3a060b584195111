import type { StoredClaim } from "../src/engine/claims/changes.js";
import { normalizeRun } from "../src/ingest/runs/normalize.js";
import type { OnProgress } from "../src/ingest/runs/progress.js";
import { awaitsPayload, failRun, getRun, noteError } from "../src/ingest/runs/runs.js";
import type { Database } from "../src/platform/db/database.js";
import { isRefusedWrite } from "../src/platform/db/database.js";
import { ConflictError, InputError } from "../src/platform/errors.js";
import { publishDueChanges } from "../src/publish/timer.js";
import { verifyAndPublish } from "../src/publish/verify-and-publish.js";

/** The work that grows with a tenant. It needs nothing of Temporal, so any thread can do it. */
export type StepRequest =
  { name: "normalize" | "settle"; runId: number } | { name: "takeEffect"; tenantId: number };

/** Resolves to false if the run was refused. Its record then says why. */
export type TakeStep = (request: StepRequest, onProgress: OnProgress) => Promise<boolean>;

export function stepsOn(database: Database): TakeStep {
  // The next step mostly comes to the same thread, which is then spared reading the claims back.
  let lastStaged: { runId: number; claims: StoredClaim[] | undefined } | undefined;

  return async (request, onProgress) => {
    if (request.name === "takeEffect") {
      await publishDueChanges(database, request.tenantId, onProgress);
      return true;
    }
    const { name, runId } = request;
    // Out of turn, it would fail a pull that has yet to be fetched.
    if (awaitsPayload(await getRun(database, runId))) return true;
    const claims = lastStaged?.runId === runId ? lastStaged.claims : undefined;
    lastStaged = undefined;
    return recordingErrors(database, runId, async () => {
      if (name === "settle") await verifyAndPublish(database, runId, onProgress, claims);
      else lastStaged = { runId, claims: await normalizeRun(database, runId, onProgress) };
    });
  };
}

/** Resolves to false if the run was refused. Any other error is noted and thrown, to be tried again. */
export async function recordingErrors(
  database: Database,
  runId: number,
  work: () => Promise<void>,
): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof InputError || isRefusedWrite(error)) {
      await failRun(database, runId, error.message, error instanceof ConflictError ? error.code : null);
      return false;
    }
    // The database may be what has failed.
    if (!isForTemporal(error)) await noteError(database, runId, String(error)).catch(() => {});
    throw error;
  }
}

/** Whether it was made to be thrown to Temporal. It goes by name, because a thread would otherwise have to load Temporal's SDK. */
export function isForTemporal(error: unknown): boolean {
  return error instanceof Error && ["ApplicationFailure", "CancelledFailure"].includes(error.name);
}
