import { type ChildProcess, spawn } from "node:child_process";
import { closeSync } from "node:fs";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../log.js";

export interface ChildOptions {
  command: string[];
  cwd?: string;
  env: NodeJS.ProcessEnv;
  log: Log;
  /** The signal that asks this program to shut down promptly and cleanly. */
  stopSignal: "SIGINT" | "SIGTERM";
  account?: { uid: number; gid: number };
}

const GRACE_SECONDS = 15;
const POLL_MS = 20;
/** Long enough for PostgreSQL to replay its whole log after a crash. */
const READY_TIMEOUT_MS = 180_000;

/**
 * Becomes the program, leaving a watcher on descriptor 3. If that closes without a line, the
 * supervisor was killed, and the watcher ends its own process group, in which only the program is.
 */
const TETHER = `
signal=$1
shift
watch() {
  trap '' INT TERM
  read -r _ <&3 && return
  kill -s "$signal" 0
  sleep ${GRACE_SECONDS}
  kill -s KILL 0
}
(watch >/dev/null 2>&1 &)
exec "$@" 3<&-
`;

/** A process that cannot outlive the supervisor. */
export class Child {
  /** Resolves to the exit status, or to null if the process was killed or could not be started. */
  readonly ended: Promise<number | null>;
  readonly log: Log;
  private readonly process: ChildProcess;
  private readonly stopSignal: NodeJS.Signals;

  constructor({ command, cwd = "/", env, log, stopSignal, account }: ChildOptions) {
    this.log = log;
    this.stopSignal = stopSignal;
    const output = log.open();
    this.process = spawn("/bin/sh", ["-c", TETHER, "orgline", stopSignal.slice("SIG".length), ...command], {
      ...account,
      env,
      cwd,
      detached: true,
      stdio: ["ignore", output, output, "pipe"],
    });
    closeSync(output);

    const watcher = this.process.stdio[3] as Duplex;
    watcher.on("error", () => watcher.destroy());
    this.ended = new Promise((resolve) => {
      this.process.on("error", () => resolve(null));
      this.process.on("exit", (status) => watcher.end("\n", () => resolve(status)));
    });
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  get isRunning(): boolean {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  /** Waits for a line in its log. False if it ends or hangs first. */
  async logs(line: RegExp): Promise<boolean> {
    for (let waited = 0; this.isRunning && waited < READY_TIMEOUT_MS; waited += POLL_MS) {
      if (line.test(this.log.read())) return true;
      await sleep(POLL_MS);
    }
    return false;
  }

  async stop(): Promise<void> {
    this.process.kill(this.stopSignal);
    const lastResort = setTimeout(() => this.process.kill("SIGKILL"), GRACE_SECONDS * 1000);
    await this.ended;
    clearTimeout(lastResort);
  }
}
