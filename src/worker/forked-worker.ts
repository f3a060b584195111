import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { isStackFrame } from "../platform/runtime/failure.js";
import { packageRoot } from "../platform/runtime/package-root.js";
import { parseLine } from "./log-line.js";

interface Log {
  warn(facts: object, message: string): void;
  error(facts: object, message: string): void;
}

interface Ending {
  status: unknown;
  /** The last that it printed. */
  frames: string[];
}

const RESTART_AFTER_MS = 2000;
const MOST_FRAMES = 10;

/**
 * Keeps `orgline worker` running in a process of its own, where verifying a large tenant holds up no
 * request. Gives the function that stops it, once the steps in hand have finished.
 */
export function keepWorkerRunning(variables: Record<string, string>, log: Log): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    while (!signal.aborted) {
      const ending = await runWorker(variables, log, signal);
      if (!signal.aborted)
        log.warn(ending, "the worker ended, and is started again; `orgline worker` shows why");
      await sleep(RESTART_AFTER_MS, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}

async function runWorker(variables: Record<string, string>, log: Log, signal: AbortSignal): Promise<Ending> {
  const child = fork(join(packageRoot(), "bin/orgline.js"), ["worker"], {
    env: { ...process.env, ...variables },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    // Ctrl-C must not reach it, because the requests in hand still need it.
    detached: true,
  });
  let frames: string[] = [];
  createInterface(child.stderr as Readable).on("line", (text) => {
    // Any other text, such as the message of a crash, can quote a row or a secret.
    if (isStackFrame(text)) frames = [...frames, text].slice(-MOST_FRAMES);
    else relay(text, log);
  });
  const stop = (): void => void child.kill("SIGTERM");
  signal.addEventListener("abort", stop);
  const [status, killedBy] = await once(child, "close").catch((error) => [error.code]);
  signal.removeEventListener("abort", stop);
  return { status: status ?? killedBy, frames };
}

function relay(text: string, log: Log): void {
  const line = parseLine(text);
  if (!line) return;
  const { level, time, msg, ...facts } = line;
  if (level === "ERROR") log.error(facts, msg);
  else log.warn(facts, msg);
}
