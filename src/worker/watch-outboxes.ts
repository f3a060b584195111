import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import { listUnfollowed } from "../approvals/follow.js";
import type { Database } from "../db/database.js";
import { listTenantsToIndex } from "../people/search-index.js";
import { listPushedSources } from "../runs/receive-pushes.js";
import { listTenantsWithDuties } from "../tenants/duties.js";
import { listWebhookSources } from "../webhooks/inbox.js";
import { DELIVERY_OUTBOXES } from "./deliveries.js";
import type { Outbox } from "./outbox.js";
import { SCHEDULE_OUTBOXES } from "./schedules.js";

const OUTBOXES: Outbox[] = [
  { workflow: "publishPushes", name: "pushes", list: listPushedSources },
  { workflow: "takeWebhooks", name: "webhooks", list: listWebhookSources },
  { workflow: "followApproval", name: "approval", list: listUnfollowed, signal: "wake", lookEveryMs: 1000 },
  { workflow: "keepDuties", name: "duties", list: listTenantsWithDuties, signal: "wake", lookEveryMs: 1000 },
  { workflow: "indexPeople", name: "search", list: listTenantsToIndex, lookEveryMs: 1000 },
  ...DELIVERY_OUTBOXES,
  ...SCHEDULE_OUTBOXES,
];

const LOOK_EVERY_MS = 150;

/** They are watched from here, so a request never waits for Temporal and no wake-up can be lost. */
export async function watchOutboxes(
  database: Database,
  client: Client,
  taskQueue: string,
  signal: AbortSignal,
): Promise<void> {
  async function startWorkflows({ workflow, name, list, signal }: Outbox): Promise<void> {
    for (const entry of await list(database)) {
      const args = [entry].flat();
      const options = { taskQueue, workflowId: `${taskQueue}-${name}-${args.join("-")}`, args };
      await (signal
        ? client.workflow.signalWithStart(workflow, { ...options, signal })
        : client.workflow.start(workflow, { ...options, workflowIdConflictPolicy: "USE_EXISTING" }));
    }
  }

  const nextLooks = new Map<Outbox, number>();
  while (!signal.aborted) {
    for (const outbox of OUTBOXES) {
      if (performance.now() < (nextLooks.get(outbox) ?? 0)) continue;
      nextLooks.set(outbox, performance.now() + (outbox.lookEveryMs ?? 0));
      // While either server is down the work stays where it is, and the source's lag shows it.
      await client.withAbortSignal(signal, () => startWorkflows(outbox)).catch(() => {});
    }
    await sleep(LOOK_EVERY_MS);
  }
}
