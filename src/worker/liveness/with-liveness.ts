import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../../platform/runtime/package-root.js";
// The thread inherits the tag, so it must be set before the thread starts.
import "../../platform/db/process-tag.js";

/**
 * Shows that this process lives while the work lasts. It beats in a thread of its own, so a process that only
 * computes for long is never taken for frozen.
 */
export async function withLiveness<T>(databaseUrl: string, work: () => Promise<T>): Promise<T> {
  const thread = new Worker(join(packageRoot(), "dist/src/worker/liveness/thread.js"), {
    workerData: databaseUrl,
  });
  try {
    await once(thread, "message");
    return await work();
  } finally {
    await thread.terminate();
  }
}
