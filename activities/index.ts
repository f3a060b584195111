import { Context } from "@temporalio/activity";
import type { StoredClaim } from "../src/claims/changes.js";
import { type Database, isRefusedWrite } from "../src/db/database.js";
import { InputError } from "../src/errors.js";
import { settleRun } from "../src/publish/settle.js";
import { settleDue } from "../src/publish/timer.js";
import { abandonFetch } from "../src/runs/fetched-pages.js";
import { normalizeRun } from "../src/runs/normalize.js";
import type { OnProgress, Progress } from "../src/runs/progress.js";
import { receivePushes } from "../src/runs/receive-pushes.js";
import { awaitsPayload, failRun, getRun } from "../src/runs/runs.js";
import { listNextChanges } from "../src/tenants/tenants.js";
import { fetchPayload } from "./fetch-payload.js";
import { refusalOf } from "./refusal.js";
import { resetTimer } from "./reset-timer.js";

/** Each takes ids and instants, and may be repeated: its work is one transaction, skipped once done. */
export interface Activities {
  /** Unlike the others it commits page by page, and a repeat goes on after the last. */
  fetchPayload(runId: number): Promise<void>;
  normalize(runId: number): Promise<void>;
  verifyAndPublish(runId: number): Promise<void>;
  /** The next run of what was pushed to a source. Null if there is nothing. */
  gatherPushes(sourceId: number): Promise<number | null>;
  giveUp(runId: number, why: string): Promise<void>;
  /** Null if nothing is dated ahead. */
  findNextChange(tenantId: number): Promise<number | null>;
  takeEffect(tenantId: number, due: number): Promise<void>;
}

type Step<T = void> = (onProgress: OnProgress) => Promise<T>;

const HEARTBEAT_MS = 1000;
const BROKE_OFF = "The pull broke off. Look in the worker's log, and sync again.";

export function createActivities(database: Database): Activities {
  // The next step mostly comes to the same worker, which is then spared reading the claims back.
  let lastStaged: { runId: number; claims: StoredClaim[] | undefined } | undefined;

  async function run(runId: number, step: Step): Promise<void> {
    try {
      await withHeartbeat(step);
    } catch (error) {
      if (!(error instanceof InputError || isRefusedWrite(error))) throw error;
      await failRun(database, runId, error.message);
      throw refusalOf(runId);
    }
  }

  return {
    fetchPayload: (runId) => withHeartbeat((onProgress) => fetchPayload(database, runId, onProgress)),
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
        const { tenantId } = await getRun(database, runId);
        const { client, info } = Context.current();
        if ((await listNextChanges(database, tenantId)).size > 0)
          await resetTimer(client, info.taskQueue, tenantId);
      }),
    gatherPushes: (sourceId) => withHeartbeat(() => receivePushes(database, sourceId)),
    giveUp: async (runId, why) => {
      // A fetch whose last worker was lost has left its pages behind.
      if (awaitsPayload(await getRun(database, runId))) await abandonFetch(database, runId, BROKE_OFF);
      await failRun(database, runId, why);
    },
    findNextChange: async (tenantId) => (await listNextChanges(database, tenantId)).get(tenantId) ?? null,
    takeEffect: (tenantId, due) =>
      withHeartbeat((onProgress) => settleDue(database, tenantId, due, onProgress)),
  };
}

async function withHeartbeat<T>(step: Step<T>): Promise<T> {
  const context = Context.current();
  let latest: Progress | undefined;
  const timer = setInterval(() => context.heartbeat(latest), HEARTBEAT_MS);
  try {
    return await step((progress) => {
      latest = progress;
      context.heartbeat(progress);
    });
  } finally {
    clearInterval(timer);
  }
}
