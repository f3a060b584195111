import { Context } from "@temporalio/activity";
import { listNextChanges } from "../src/directory/tenants/lock.js";
import { reviewApproval } from "../src/governance/approvals/follow.js";
import { countingRetry, hasRunOutOfRetries } from "../src/ingest/runs/attempts.js";
import { abandonFetch } from "../src/ingest/runs/fetched-pages.js";
import { receivePushes } from "../src/ingest/runs/receive-pushes.js";
import {
  awaitsPayload,
  bearsOnAllTenants,
  failRun,
  getPublishedRun,
  getRun,
} from "../src/ingest/runs/runs.js";
import { gatherWebhooks } from "../src/ingest/webhooks/gather.js";
import type { Database } from "../src/platform/db/database.js";
import { UnavailableError } from "../src/platform/errors.js";
import { doDuties } from "../src/publish/duties.js";
import { onTemporalClock } from "./clock.js";
import { refusalOf } from "./failures.js";
import { fetchPayload } from "./fetch-payload.js";
import { type Step, withHeartbeat } from "./heartbeat.js";
import { Lanes } from "./lanes.js";
import { createScheduleActivities } from "./schedules.js";
import { TIMER, wake } from "./sleepers.js";
import { recordingErrors } from "./steps.js";

const GIVEN_UP = "The run could not be finished, and nothing was changed.";
const WORKERS_LOST = "Each worker that took it was lost. Check their memory and their logs.";

/**
 * Each takes only ids, and reads from the database what is due, so whoever can reach Temporal can start nothing
 * that was not to happen anyway. Each may be repeated: its work is one transaction, skipped once done.
 */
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
  /** Fails a run whose retries have run out. */
  giveUp(runId: number): Promise<void>;
  /** Null if nothing is dated ahead. */
  findNextChange(tenantId: number): Promise<number | null>;
  takeEffect(tenantId: number): Promise<void>;
  /** Gives whether it still waits for a decision, or else when it is to be escalated. */
  reviewApproval(approvalId: number): Promise<boolean | number>;
  /** Gives when it is next needed. */
  doDuties(tenantId: number): Promise<number>;
}

export function createActivities(database: Database): Activities {
  const lanes = new Lanes(database);

  const small = <T>(work: () => Promise<T>): Promise<T> => withHeartbeat(() => lanes.small(work));

  function run(runId: number, step: Step<boolean>): Promise<void> {
    return withHeartbeat(async (onProgress) => {
      const attempt = (): Promise<boolean> => step(onProgress);
      const isRetry = Context.current().info.attempt > 1;
      if (!(await (isRetry ? countingRetry(database, runId, attempt) : attempt()))) throw refusalOf(runId);
    });
  }

  /** Not a step of its own, so that most runs, which have no timer to set, pay nothing for it. */
  async function resetTimersAfter(runId: number): Promise<number> {
    const { rows, ...settled } = await getPublishedRun(database, runId);
    const { client, info } = Context.current();
    const due = await listNextChanges(database, bearsOnAllTenants(settled) ? undefined : settled.tenantId);
    for (const tenantId of due.keys()) await wake(client, info.taskQueue, TIMER, tenantId);
    return rows;
  }

  return {
    ...createScheduleActivities(database),
    fetchPayload: (runId) =>
      run(runId, (onProgress) =>
        recordingErrors(database, runId, () => fetchPayload(database, runId, onProgress)),
      ),
    normalize: (runId) => run(runId, (onProgress) => lanes.take({ name: "normalize", runId }, onProgress)),
    verifyAndPublish: async (runId) => {
      await run(runId, (onProgress) => lanes.take({ name: "settle", runId }, onProgress));
      return withHeartbeat(() => resetTimersAfter(runId));
    },
    gatherPushes: (sourceId) => small(() => receivePushes(database, sourceId)),
    gatherWebhooks: (sourceId) => small(() => gatherWebhooks(database, sourceId)),
    giveUp: async (runId) => {
      if (!(await hasRunOutOfRetries(database, runId))) return;
      const stalled = await getRun(database, runId);
      const message = `${GIVEN_UP}\n${stalled.error ?? WORKERS_LOST}`;
      // A fetch whose last worker was lost has left its pages behind.
      if (awaitsPayload(stalled)) await abandonFetch(database, runId, new UnavailableError(message));
      await failRun(database, runId, message);
    },
    findNextChange: async (tenantId) => {
      const due = (await listNextChanges(database, tenantId)).get(tenantId);
      return due === undefined ? null : onTemporalClock(database, due);
    },
    reviewApproval: (approvalId) =>
      small(async () => {
        const next = await reviewApproval(database, approvalId);
        return typeof next === "number" ? onTemporalClock(database, next) : next;
      }),
    doDuties: (tenantId) =>
      withHeartbeat(async () =>
        onTemporalClock(
          database,
          await lanes.inTurn(tenantId, () => lanes.small(() => doDuties(database, tenantId))),
        ),
      ),
    takeEffect: async (tenantId) => {
      await withHeartbeat((onProgress) => lanes.take({ name: "takeEffect", tenantId }, onProgress));
    },
  };
}
