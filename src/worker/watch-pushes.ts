import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import type { Database } from "../db/database.js";
import { listPushedSources } from "../runs/receive-pushes.js";

const LOOK_EVERY_MS = 150;

/** The outbox is watched from here, so a request never waits for Temporal and no wake-up can be lost. */
export async function watchPushes(
  database: Database,
  client: Client,
  taskQueue: string,
  signal: AbortSignal,
): Promise<void> {
  async function startWorkflows(): Promise<void> {
    for (const sourceId of await listPushedSources(database)) {
      await client.workflow.start("publishPushes", {
        taskQueue,
        workflowId: `${taskQueue}-pushes-${sourceId}`,
        workflowIdConflictPolicy: "USE_EXISTING",
        args: [sourceId],
      });
    }
  }

  while (!signal.aborted) {
    // While either server is down the pushes stay where they are, and the source's lag shows it.
    await client.withAbortSignal(signal, startWorkflows).catch(() => {});
    await sleep(LOOK_EVERY_MS);
  }
}
