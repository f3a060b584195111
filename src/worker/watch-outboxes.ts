import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import { type Database, openLine } from "../platform/db/database.js";
import { OutboxWatch } from "./outbox-watch.js";
import { OUTBOXES } from "./outboxes.js";
import { countWorkers } from "./queue.js";

export const LOOK_EVERY_MS = 150;
const COUNT_EVERY_MS = 3000;

/** They are watched from here, so a request never waits for Temporal and no wake-up can be lost. */
export async function watchOutboxes(
  database: Database,
  client: Client,
  taskQueue: string,
  signal: AbortSignal,
): Promise<void> {
  const line = openLine(database.options.connectionString);
  const watches = OUTBOXES.map((outbox) => new OutboxWatch(outbox, { database, line, client, taskQueue }));
  const nextLooks = new Map<OutboxWatch, number>();
  let workers = 1;
  let countAt = 0;
  while (!signal.aborted) {
    if (performance.now() >= countAt) {
      workers = Math.max(await countWorkers(database).catch(() => workers), 1);
      countAt = performance.now() + COUNT_EVERY_MS;
    }
    for (const watch of watches) {
      if (signal.aborted || performance.now() < (nextLooks.get(watch) ?? 0)) continue;
      nextLooks.set(watch, performance.now() + (watch.outbox.lookEveryMs ?? 0));
      // While PostgreSQL is down there is nothing to start.
      await watch.look().catch(() => {});
    }
    // Together they look about as often as one would alone.
    await sleep(LOOK_EVERY_MS * workers, undefined, { signal }).catch(() => {});
  }
  await Promise.all(watches.map((watch) => watch.stop()));
  await line.end();
}
