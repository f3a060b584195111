import { setTimeout as sleep } from "node:timers/promises";
import {
  Client,
  defaultPayloadConverter,
  WorkflowFailedError,
  type WorkflowHandle,
} from "@temporalio/client";
import { workflowIdOf } from "../../activities/sleepers.js";
import type { OnProgress, Progress } from "../ingest/runs/progress.js";
import { failRun } from "../ingest/runs/runs.js";
import type { Database } from "../platform/db/database.js";
import { isDatabaseOutage } from "../platform/db/outage.js";
import { formatId } from "../platform/ids.js";
import type { TemporalTarget } from "../platform/runtime/settings.js";
import type { Report } from "../quarantine/reports/report.js";
import { connectLazily } from "./connect.js";
import { readEnding } from "./ending.js";
import { Patience } from "./patience.js";
import { isWorkerPresent, taskQueueOf } from "./queue.js";
import type { RunToStart } from "./start-run.js";
import { RUN, startRun } from "./start-run.js";
import { temporalUnreachable, UnattendedError } from "./unreachable.js";
import type { RunningWorker } from "./worker.js";

export interface Execution extends RunToStart {
  onProgress?: OnProgress;
  /** For a caller that keeps a worker of its own. Once it is aborted, the run goes on unattended. */
  leaveToWorker?: AbortSignal;
}

const WATCH_EVERY_MS = 300;

/** Runs the workflow of a received run and waits for its report, working on it here if nobody else will. */
export async function executeRun(
  database: Database,
  target: TemporalTarget,
  execution: Execution,
): Promise<Report> {
  const { runId } = execution;
  const connection = connectLazily(target);
  try {
    const client = new Client({ connection, namespace: target.namespace });
    await attend(database, target, await startOrRefuse(database, target, client, execution), execution);
  } finally {
    await connection.close();
  }

  return readEnding(database, runId);
}

async function startOrRefuse(
  database: Database,
  target: TemporalTarget,
  client: Client,
  execution: Execution,
): Promise<WorkflowHandle> {
  return startRun(database, client, execution).catch(async (error: Error) => {
    if (isDatabaseOutage(error)) throw error;
    const refusal = temporalUnreachable(target, error.cause ?? error);
    // A server may have answered 202 by now, so only it knows whether the run can still be failed.
    if (execution.leaveToWorker) throw new UnattendedError(refusal.message, false);
    await failRun(database, execution.runId, refusal.message);
    throw refusal;
  });
}

async function attend(
  database: Database,
  target: TemporalTarget,
  handle: WorkflowHandle,
  { runId, onProgress, leaveToWorker }: Execution,
): Promise<void> {
  // Why a run failed is in its record.
  const ended = handle.result().then(
    () => true,
    (error) =>
      error instanceof WorkflowFailedError ||
      Promise.reject(unattended(runId, `Temporal at ${target.address} has gone, or has lost its store.`)),
  );
  const tick = (): Promise<boolean> => sleep(WATCH_EVERY_MS, false, { ref: false });
  ended.catch(() => {});

  const patience = new Patience(database, runId);
  let ownWorker: RunningWorker | undefined;
  try {
    do {
      leaveToWorker?.throwIfAborted();
      const obstacle = !leaveToWorker && (await patience.findObstacle());
      if (obstacle) throw unattended(runId, obstacle);
      // Asked each time, because a worker that was there at the start may die.
      if (!ownWorker && !leaveToWorker && !(await isWorkerPresent(database).catch(() => true))) {
        const { startWorker } = await import("./worker.js");
        ownWorker = await startWorker(database, target, "ERROR");
      }
      const progress = onProgress && (await progressOf(handle));
      if (progress) onProgress(progress);
    } while (!(await Promise.race([ended, tick(), ...(ownWorker ? [ownWorker.stopped] : [])])));
  } finally {
    await ownWorker?.stop();
  }
}

function unattended(runId: number, why: string): UnattendedError {
  const kept = `Run ${formatId("run", runId)} is stored. Once that is mended, a worker finishes it: see \`orgline up\`.`;
  return new UnattendedError(`${why}\n${kept}`, true);
}

/** What the worker last said of a run. Undefined between two steps, and if Temporal does not answer. */
export async function readProgress(
  database: Database,
  target: TemporalTarget,
  runId: number,
): Promise<Progress | undefined> {
  const workflowId = workflowIdOf(await taskQueueOf(database), RUN, runId);
  const connection = connectLazily(target);
  const handle = new Client({ connection, namespace: target.namespace }).workflow.getHandle(workflowId);
  return connection
    .withDeadline(Date.now() + 1000, () => progressOf(handle))
    .finally(() => connection.close());
}

async function progressOf(handle: WorkflowHandle): Promise<Progress | undefined> {
  const description = await handle.describe().catch(() => undefined);
  const payload = description?.raw.pendingActivities?.[0]?.heartbeatDetails?.payloads?.[0];
  return payload ? defaultPayloadConverter.fromPayload<Progress | undefined>(payload) : undefined;
}
