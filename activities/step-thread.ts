import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Progress } from "../src/ingest/runs/progress.js";
import { packageRoot } from "../src/platform/runtime/package-root.js";
import type { TakeStep } from "./steps.js";

export type ThreadMessage =
  { progress: Progress } | { isDone: boolean } | { error: Error & { code?: string } };

const MAIN = join(packageRoot(), "dist/activities/thread-main.js");

/** Takes one step at a time, with a heap and connections of its own. */
export class StepThread {
  readonly #worker: Worker;
  #failStep: ((error: Error) => void) | undefined;
  hasEnded = false;

  constructor(databaseUrl: string | undefined) {
    const end = (error: Error): void => {
      this.hasEnded = true;
      this.#failStep?.(error);
    };
    this.#worker = new Worker(MAIN, { workerData: databaseUrl });
    this.#worker.on("error", end).on("exit", () => end(new Error("The step's thread has ended.")));
  }

  take: TakeStep = (request, onProgress) => {
    const worker = this.#worker;
    const answered = new Promise<boolean>((resolve, reject) => {
      this.#failStep = reject;
      worker.on("message", (message: ThreadMessage) => {
        if ("progress" in message) onProgress(message.progress);
        else if ("error" in message) reject(Object.assign(new Error(), message.error));
        else resolve(message.isDone);
      });
    });
    worker.postMessage(request);
    // Without a listener, an idle thread does not keep the process alive.
    return answered.finally(() => worker.removeAllListeners("message").unref());
  };

  end(): void {
    this.hasEnded = true;
    void this.#worker.terminate();
  }
}
