import type { Client, WorkflowHandle } from "@temporalio/client";
import { workflowIdOf } from "../../activities/sleepers.js";
import type * as workflows from "../../workflows/runs.js";
import { awaitsPayload, getRun } from "../ingest/runs/runs.js";
import type { Database } from "../platform/db/database.js";
import { taskQueueOf } from "./queue.js";

export interface RunToStart {
  /** A sync whose payload is yet to be fetched is run by `pullSource`. */
  workflow: Exclude<keyof typeof workflows, "pullSource">;
  runId: number;
}

/** Stands in the id of a run's workflow. */
export const RUN = "run";

/** A server that is frozen refuses nothing. */
const START_WITHIN_MS = 20_000;

export async function startRun(
  database: Database,
  client: Client,
  { workflow, runId }: RunToStart,
): Promise<WorkflowHandle> {
  const isPull = awaitsPayload(await getRun(database, runId));
  const taskQueue = await taskQueueOf(database);
  return client.withDeadline(Date.now() + START_WITHIN_MS, () =>
    client.workflow.start(isPull ? "pullSource" : workflow, {
      taskQueue,
      workflowId: workflowIdOf(taskQueue, RUN, runId),
      // A request that is sent again waits for the same run.
      workflowIdConflictPolicy: "USE_EXISTING",
      args: [runId],
    }),
  );
}
