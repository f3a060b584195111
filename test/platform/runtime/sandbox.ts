import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { packageRoot } from "../../../src/platform/runtime/package-root.js";
import { removeHome } from "../../../src/platform/runtime/remove-home.js";
import {
  type AcquireOptions,
  acquireServices,
  type Services,
} from "../../../src/platform/runtime/services.js";
import { readSettings, type Settings } from "../../../src/platform/runtime/settings.js";
import { createTemporaryHome } from "../../support/global-setup.js";
import { query } from "../../support/query.js";

/** For `expect.poll`: a bound on a failing test, not a measure of speed. */
export const EVENTUALLY = { timeout: 60_000, interval: 50 };

/** Stands in for both a long command and `orgline worker`. */
export const HOLDER_COMMAND = [process.execPath, join(packageRoot(), "test/platform/runtime/holder.js")];

/** A private folder that is removed after the test. */
export function temporaryFolder(): string {
  const folder = createTemporaryHome();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The path of a home that does not exist yet, in a private folder, and is removed after the test. */
export function newHome(name = "home"): string {
  const home = join(temporaryFolder(), name);
  onTestFinished(() => removeHome(home));
  return home;
}

export function settingsFor(home: string, env: NodeJS.ProcessEnv = {}): Settings {
  return readSettings({ ORGLINE_HOME: home, ORGLINE_TEMPORAL_BIN: process.env.ORGLINE_TEMPORAL_BIN, ...env });
}

/** Embeds PostgreSQL alone, which spares a test the start and stop of a Temporal server. */
export function settingsWithSharedTemporal(home: string): Settings {
  return settingsFor(home, { TEMPORAL_ADDRESS: inject("temporalAddress") });
}

export async function acquire(settings: Settings, options?: AcquireOptions): Promise<Services> {
  const services = await acquireServices(settings, options);
  onTestFinished(() => services.release());
  return services;
}

/** Runs statements as one whole command would: the servers start before them and stop after. */
export async function queryHome(home: string, sql: string): Promise<unknown[]> {
  const services = await acquire(settingsFor(home));
  const rows = await query(services.databaseUrl, sql);
  await services.release();
  return rows;
}

/** Takes a database URL or a host and port. */
export async function isListening(server: string): Promise<boolean> {
  const { hostname, port } = new URL(server.includes("//") ? server : `tcp://${server}`);
  const socket = connect(Number(port), hostname);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

export interface HolderReport {
  pid: number;
  parentPid: number;
  databaseUrl: string;
  temporalAddress: string;
}

/** Starts another process that holds the services, in a process group of its own as a shell would. */
export async function startHolder(settings: Settings): Promise<HolderReport> {
  const holder = spawn(process.execPath, HOLDER_COMMAND.slice(1), {
    env: { ...process.env, ...settings.variables },
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void holder.kill("SIGKILL"));
  const [line] = await once(holder.stdout, "data");
  return JSON.parse(String(line).split("\n")[0]);
}

/** Every worker that `up` has started in this home, oldest first. */
export function workersOf(home: string): [HolderReport, ...HolderReport[]] {
  const lines = readFileSync(join(home, "logs/worker.log"), "utf8").split("\n");
  const [first, ...rest] = lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  return [first, ...rest];
}

/** An orphan that has ended stays in the process table until init collects it, and does not count. */
export function isRunning(pid: number): boolean {
  const state = existsSync("/proc/self") ? linuxState(pid) : otherState(pid);
  return state !== "" && !state.startsWith("Z");
}

function linuxState(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /, "");
  } catch {
    return "";
  }
}

function otherState(pid: number): string {
  return spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
}
