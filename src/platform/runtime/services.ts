import { join } from "node:path";
import { homeAt } from "./home.js";
import { type Lease, leaseIfRunning, serversFingerprint, takeLease } from "./lease.js";
import { packageRoot } from "./package-root.js";
import type { Notify, RunningPostgres } from "./protocol.js";
import type { Settings, TemporalTarget } from "./settings.js";

export type { TemporalTarget };

export interface Services {
  databaseUrl: string;
  /** Starts the embedded Temporal server if it is needed and not yet running. */
  temporal(): Promise<TemporalTarget>;
  /** Resolves if the embedded servers have gone, or moved, so that this process cannot reach them again. */
  lost?: Promise<Error>;
  /** For the last user, this resolves when the embedded servers have stopped. */
  release(): Promise<void>;
}

export interface AcquireOptions {
  /** Start Temporal at once, alongside PostgreSQL. */
  temporal?: boolean;
  onNotice?: Notify;
}

export interface UpOptions {
  onNotice?: Notify;
  /** The program and arguments to run in place of `orgline worker`. */
  workerCommand?: string[];
}

export interface UpResult {
  alreadyRunning: boolean;
  home: string;
  logFolder: string;
  /** Where the embedded PostgreSQL keeps its data; undefined with an outside server. */
  dataFolder: string | undefined;
  temporalAddress: string;
}

export interface DownResult {
  wasRunning: boolean;
  /** When above zero, everything is still running, and stops as the last of these commands ends. */
  commandsInFlight: number;
}

const keepQuiet: Notify = () => {};

/** Uses the outside servers that the settings name, and the embedded ones for the rest. */
export async function acquireServices(settings: Settings, options: AcquireOptions = {}): Promise<Services> {
  const { databaseUrl, temporal } = settings;
  if (databaseUrl && temporal) {
    return { databaseUrl, temporal: async () => temporal, release: async () => {} };
  }

  const notify = options.onNotice ?? keepQuiet;
  const lease = await takeLease(settings, notify);
  try {
    const [database] = await Promise.all([
      usePostgres(lease, settings),
      options.temporal && useTemporal(lease, settings, notify),
    ]);
    return {
      databaseUrl: database.url,
      temporal: () => useTemporal(lease, settings, notify),
      lost: lease.lost,
      release: lease.release,
    };
  } catch (error) {
    await lease.release();
    throw error;
  }
}

/** Leaves the services and a worker running until `bringDown`. Returns when the worker is polling. */
export async function bringUp(settings: Settings, options: UpOptions = {}): Promise<UpResult> {
  const notify = options.onNotice ?? keepQuiet;
  const lease = await takeLease(settings, notify);
  try {
    const [database, temporal] = await Promise.all([
      usePostgres(lease, settings),
      useTemporal(lease, settings, notify),
    ]);
    const { alreadyRunning } = await lease.supervisor.call("up", {
      servers: serversFingerprint(settings),
      worker: {
        command: options.workerCommand ?? [process.execPath, join(packageRoot(), "bin/orgline.js"), "worker"],
        env: { ...process.env, ...settings.variables, ORGLINE_BACKGROUND_WORKER: "true" },
      },
    });
    return {
      alreadyRunning,
      home: settings.home,
      logFolder: homeAt(settings.home).logs,
      dataFolder: database.dataFolder,
      temporalAddress: temporal.address,
    };
  } finally {
    await lease.release();
  }
}

/** Undoes `bringUp`. Commands in flight keep the servers and the worker until they end. */
export async function bringDown(settings: Settings): Promise<DownResult> {
  const lease = await leaseIfRunning(settings, keepQuiet);
  if (!lease) return { wasRunning: false, commandsInFlight: 0 };
  try {
    const { commandsInFlight } = await lease.supervisor.call("down", null);
    return { wasRunning: true, commandsInFlight };
  } finally {
    await lease.release();
  }
}

async function usePostgres(
  lease: Lease,
  settings: Settings,
): Promise<RunningPostgres | { url: string; dataFolder?: undefined }> {
  if (settings.databaseUrl) return { url: settings.databaseUrl };
  return await lease.supervisor.call("postgres", null);
}

async function useTemporal(lease: Lease, settings: Settings, notify: Notify): Promise<TemporalTarget> {
  if (settings.temporal) return settings.temporal;

  let server = await lease.supervisor.call("temporal", {});
  while (!server) {
    // The command finds the program itself, so that its own PATH counts and Ctrl-C ends a download.
    const { findTemporalProgram } = await import("./temporal/program.js");
    server = await lease.supervisor.call("temporal", {
      program: await findTemporalProgram(settings, notify),
    });
  }
  return { address: server.address, namespace: "default" };
}
