import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { packageRoot } from "../runtime/package-root.js";

interface Log {
  warn(facts: object, message: string): void;
}

const RESTART_AFTER_MS = 2000;

/**
 * Keeps `orgline worker` running in a process of its own, where verifying a large tenant holds up no
 * request. Gives the function that stops it, once the steps in hand have finished.
 */
export function keepWorkerRunning(variables: Record<string, string>, log: Log): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    while (!signal.aborted) {
      const status = await runWorker(variables, log, signal);
      if (!signal.aborted) log.warn({ status }, "the worker ended, and is started again");
      await sleep(RESTART_AFTER_MS, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}

async function runWorker(variables: Record<string, string>, log: Log, signal: AbortSignal): Promise<unknown> {
  const child = fork(join(packageRoot(), "bin/orgline.js"), ["worker"], {
    env: { ...process.env, ...variables },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    // Ctrl-C must not reach it, because the requests in hand still need it.
    detached: true,
  });
  if (child.stderr) {
    createInterface(child.stderr).on("line", (line) => {
      // The indented lines of an entry can quote the data that a step failed on.
      if (/^[^\s}]/.test(line)) log.warn({ from: "worker" }, line);
    });
  }
  const stop = (): void => void child.kill("SIGTERM");
  signal.addEventListener("abort", stop);
  const [status] = await once(child, "exit").catch((error) => [error.code]);
  signal.removeEventListener("abort", stop);
  return status;
}
