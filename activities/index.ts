import { Context } from "@temporalio/activity";
import { reviewApproval } from "../src/approvals/follow.js";
import type { StoredClaim } from "../src/claims/changes.js";
import { type Database, isRefusedWrite } from "../src/db/database.js";
import { ConflictError, InputError, UnavailableError } from "../src/errors.js";
import { indexQueued } from "../src/people/search-index.js";
import { doDuties } from "../src/publish/duties.js";
import { settleRun } from "../src/publish/settle.js";
import { settleDue } from "../src/publish/timer.js";
import { abandonFetch } from "../src/runs/fetched-pages.js";
import { normalizeRun } from "../src/runs/normalize.js";
import { receivePushes } from "../src/runs/receive-pushes.js";
import { awaitsPayload, bearsOnAllTenants, failRun, getRun, noteError } from "../src/runs/runs.js";
import { listNextChanges } from "../src/tenants/tenants.js";
import { gatherWebhooks } from "../src/webhooks/gather.js";
import { isForTemporal, refusalOf } from "./failures.js";
import { fetchPayload } from "./fetch-payload.js";
import { type Step, withHeartbeat } from "./heartbeat.js";
import { resetTimer } from "./reset-timer.js";
import { RightOfWay } from "./right-of-way.js";
import { createScheduleActivities } from "./schedules.js";

/** Each takes ids and instants, and may be repeated: its work is one transaction, skipped once done. */
export interface Activities {
  /** Unlike the others it commits page by page, and a repeat goes on after the last. */
  fetchPayload(runId: number): Promise<void>;
  normalize(runId: number): Promise<void>;
  /** Gives how many rows the run had. */
  verifyAndPublish(runId: number): Promise<number>;
  /** The next run of what was pushed to a source. Null if there is nothing. */
  gatherPushes(sourceId: number): Promise<number | null>;
  /** The same for its webhooks and log-ins. */
  gatherWebhooks(sourceId: number): Promise<number | null>;
  giveUp(runId: number, why: string): Promise<void>;
  /** Null if nothing is dated ahead. */
  findNextChange(tenantId: number): Promise<number | null>;
  takeEffect(tenantId: number, due: number): Promise<void>;
  /** Gives whether it still waits for a decision, or else when it is to be escalated. */
  reviewApproval(approvalId: number, now?: number): Promise<boolean | number>;
  /** Gives when it is next needed. */
  doDuties(tenantId: number, now: number): Promise<number>;
  indexForSearch(tenantId: number): Promise<void>;
}

export function createActivities(database: Database): Activities {
  const rightOfWay = new RightOfWay();
  // The next step mostly comes to the same worker, which is then spared reading the claims back.
  let lastStaged: { runId: number; claims: StoredClaim[] | undefined } | undefined;

  function run<T>(runId: number, step: Step<T>): Promise<T> {
    return withHeartbeat(async (onProgress) => {
      try {
        return await rightOfWay.take(() => step(onProgress));
      } catch (error) {
        if (error instanceof InputError || isRefusedWrite(error)) {
          await failRun(database, runId, error.message, error instanceof ConflictError ? error.code : null);
          throw refusalOf(runId);
        }
        // The database may be what has failed.
        if (!isForTemporal(error)) await noteError(database, runId, String(error)).catch(() => {});
        throw error;
      }
    });
  }

  return {
    ...createScheduleActivities(database),
    fetchPayload: (runId) => run(runId, (onProgress) => fetchPayload(database, runId, onProgress)),
    normalize: (runId) =>
      run(runId, async (onProgress) => {
        lastStaged = { runId, claims: await normalizeRun(database, runId, onProgress) };
      }),
    verifyAndPublish: (runId) =>
      run(runId, async (onProgress) => {
        const claims = lastStaged?.runId === runId ? lastStaged.claims : undefined;
        lastStaged = undefined;
        await settleRun(database, runId, onProgress, claims);
        // Here and not in a step of its own, so that most runs, which have no timer to set, pay nothing for it.
        const settled = await getRun(database, runId);
        const { client, info } = Context.current();
        const due = await listNextChanges(
          database,
          bearsOnAllTenants(settled) ? undefined : settled.tenantId,
        );
        for (const tenantId of due.keys()) await resetTimer(client, info.taskQueue, tenantId);
        return settled.report?.rows ?? 0;
      }),
    gatherPushes: (sourceId) => withHeartbeat(() => receivePushes(database, sourceId)),
    gatherWebhooks: (sourceId) => withHeartbeat(() => gatherWebhooks(database, sourceId)),
    giveUp: async (runId, why) => {
      const stalled = await getRun(database, runId);
      const message = stalled.error ? `${why}\n${stalled.error}` : why;
      // A fetch whose last worker was lost has left its pages behind.
      if (awaitsPayload(stalled)) await abandonFetch(database, runId, new UnavailableError(message));
      await failRun(database, runId, message);
    },
    findNextChange: async (tenantId) => (await listNextChanges(database, tenantId)).get(tenantId) ?? null,
    reviewApproval: (approvalId, now) => withHeartbeat(() => reviewApproval(database, approvalId, now)),
    doDuties: (tenantId, now) => withHeartbeat(() => doDuties(database, tenantId, now)),
    indexForSearch: (tenantId) =>
      withHeartbeat(() => indexQueued(database, tenantId, () => rightOfWay.give())),
    takeEffect: (tenantId, due) =>
      withHeartbeat((onProgress) => settleDue(database, tenantId, due, onProgress)),
  };
}
