import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "../platform/db/database.js";
import { selectPrepared } from "../platform/db/database.js";
import { isWorkerPresent, tellOneWorker } from "./queue.js";
import type { RunToStart } from "./start-run.js";

// Loading Temporal's client takes longer than a small run does. So a command first asks a worker to start its run.

const LOOK_EVERY_MS = 25;

/** Whether the run has ended in time, and without trouble. If not, the caller is to attend to it. */
export async function handOver(database: Database, run: RunToStart, withinMs: number): Promise<boolean> {
  const until = performance.now() + withinMs;
  if (!(await tellOneWorker(database, run))) return false;
  for (let look = 1; performance.now() < until; look += 1) {
    await sleep(LOOK_EVERY_MS);
    const [state] = await selectPrepared<{ hasEnded: boolean; isTroubled: boolean }>(
      database,
      `select status <> 'received' as "hasEnded", error is not null as "isTroubled" from runs where id = $1`,
      [run.runId],
    );
    if (state?.hasEnded) return true;
    if (state?.isTroubled || (look % 10 === 0 && !(await isWorkerPresent(database)))) return false;
  }
  return false;
}
