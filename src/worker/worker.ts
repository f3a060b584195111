import { join } from "node:path";
import { Client } from "@temporalio/client";
import {
  DefaultLogger,
  makeTelemetryFilterString,
  NativeConnection,
  Runtime,
  Worker,
} from "@temporalio/worker";
import { letHeapGrow } from "../../activities/heap-pace.js";
import { createActivities } from "../../activities/index.js";
import { createRestoreActivities } from "../../activities/restore.js";
import type { Database } from "../platform/db/database.js";
import { packageRoot } from "../platform/runtime/package-root.js";
import type { TemporalTarget } from "../platform/runtime/settings.js";
import { connectLazily } from "./connect.js";
import { runDeliveries } from "./deliveries.js";
import { lineOf } from "./log-line.js";
import { taskQueueOf } from "./queue.js";
import type { RunToStart } from "./start-run.js";
import { startRun } from "./start-run.js";
import { temporalUnreachable } from "./unreachable.js";
import { watchOutboxes } from "./watch-outboxes.js";

export interface RunningWorker {
  /** Settles when the worker has stopped, and rejects if it broke down. */
  stopped: Promise<void>;
  /** Lets the steps in hand finish. */
  stop(): Promise<void>;
  /** Starts the workflow of a run that a command has handed over. */
  start(run: RunToStart): void;
  /** From now until the worker stops, starts the workflows of whatever is waiting in PostgreSQL, and delivers. */
  watchOutboxes(): void;
}

export const WORKFLOW_BUNDLE = join(packageRoot(), "dist/workflows/bundle.js");

/** Most of them wait for a lane, or for a vendor, and hold no connection meanwhile. */
const STEPS_AT_ONCE = 100;

/**
 * The SDK breaks off workflow code after 5 s by the clock. When that strikes a process that wakes from a freeze,
 * Node can abort. The option is missing from the SDK's types, so a test checks that it still holds.
 */
export const OUTLAST_FREEZES: object = { isolateExecutionTimeout: "1 day" };

let isRuntimeInstalled = false;

export async function startWorker(
  database: Database,
  target: TemporalTarget,
  logLevel: "WARN" | "ERROR",
): Promise<RunningWorker> {
  installRuntime(logLevel);
  const unreachable = (error: unknown): never => {
    throw temporalUnreachable(target, error);
  };
  const taskQueue = await taskQueueOf(database);
  const connection = await NativeConnection.connect(target).catch(unreachable);
  const worker = await Worker.create({
    connection,
    namespace: target.namespace,
    taskQueue,
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    activities: { ...createActivities(database), ...createRestoreActivities(database) },
    maxConcurrentActivityTaskExecutions: STEPS_AT_ONCE,
    maxHeartbeatThrottleInterval: "250 milliseconds",
    // Workers that commands start come and go, and a run should not wait long for one that has gone.
    stickyQueueScheduleToStartTimeout: "1 second",
    ...OUTLAST_FREEZES,
  }).catch(async (error) => {
    await connection.close();
    return unreachable(error);
  });

  const client = new Client({ connection, namespace: target.namespace });
  const ending = new AbortController();
  let watching: Promise<void> | undefined;
  let delivering: Promise<void> | undefined;
  const stopped = worker.run().finally(async () => {
    ending.abort();
    await Promise.allSettled([watching, delivering]);
    await connection.close();
    // A breakdown of the deliveries is one of the whole worker.
    await delivering;
  });
  function shutDown(): void {
    ending.abort();
    if (worker.getState() === "RUNNING") worker.shutdown();
  }
  return {
    stopped,
    stop() {
      shutDown();
      return stopped;
    },
    // Should it fail, the command or an outbox starts the run.
    start: (run) => void startRun(database, client, run).catch(() => {}),
    watchOutboxes() {
      if (watching) return;
      // The worker's own connection cannot break off a call. The watcher tries again by itself.
      const own = connectLazily({ ...target, interceptors: [] });
      const ownClient = new Client({ connection: own, namespace: target.namespace });
      watching = watchOutboxes(database, ownClient, taskQueue, ending.signal).finally(() => own.close());
      delivering = runDeliveries(
        database,
        { connection, namespace: target.namespace, taskQueue },
        ending.signal,
      );
      delivering.catch(shutDown);
    },
  };
}

export function installRuntime(logLevel: "WARN" | "ERROR"): void {
  if (isRuntimeInstalled) return;
  isRuntimeInstalled = true;
  // On a machine with much memory, V8 would let the garbage of past runs grow to several times the live heap.
  letHeapGrow();
  Runtime.install({
    logger: new DefaultLogger(logLevel, (entry) => {
      // The worker of deliveries has none by design.
      if (!entry.message.startsWith("No workflows registered")) process.stderr.write(lineOf(entry));
    }),
    telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: logLevel }), forward: {} } },
    // The command decides what a signal means.
    shutdownSignals: [],
  });
}
