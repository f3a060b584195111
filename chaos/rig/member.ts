import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Home } from "../../src/platform/runtime/home.js";
import { Log } from "../../src/platform/runtime/log.js";
import { packageRoot } from "../../src/platform/runtime/package-root.js";
import { Child } from "../../src/platform/runtime/supervisor/child.js";
import type { Verdict } from "../verdict.js";
import type { LoopbackProxy } from "./proxy.js";
import type { Role } from "./steps.js";

export const PROGRAM = join(packageRoot(), "bin/orgline.js");

const RESTART_AFTER_MS = 500;

export interface Wiring {
  postgres: LoopbackProxy;
  temporal: LoopbackProxy;
  env: NodeJS.ProcessEnv;
}

/** One `orgline serve` or `orgline worker`, which is started again whenever it ends, as a service manager would. */
export class Member {
  isReady = false;
  isFrozen = false;
  /** Where a server listens, while it does. */
  url?: string;
  proxies: LoopbackProxy[] = [];
  #child?: Child;
  #isStopping = false;
  #running?: Promise<void>;

  constructor(
    readonly name: string,
    readonly role: Role,
    private readonly verdict: Verdict,
  ) {}

  get workerName(): string {
    return this.role === "worker" ? this.name : `${this.name}'s worker`;
  }

  /** A server has a worker of its own, in a second process. */
  roleOf(pid: number): Role {
    return pid === this.#child?.pid ? this.role : "worker";
  }

  start(home: Home, { postgres, temporal, env }: Wiring): void {
    this.proxies = [postgres, temporal];
    this.#running = (async () => {
      while (!this.#isStopping) {
        await this.#runOnce(home, env);
        await sleep(RESTART_AFTER_MS);
      }
    })();
  }

  /** Signals only this member's own processes, and tells whether the pid is one of them. */
  signal(pid: number, signal: NodeJS.Signals): boolean {
    const own = this.#child;
    if (!own?.isRunning || (pid !== own.pid && !childrenOf(own).includes(pid))) return false;
    if (pid === own.pid && signal === "SIGKILL") this.#kill(own);
    else process.kill(pid, signal);
    return true;
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    if (this.#child?.isRunning) this.#kill(this.#child);
    await this.#running;
    for (const proxy of this.proxies) proxy.close();
  }

  /** A server's worker goes with it, as in a container. */
  #kill(child: Child): void {
    [this.isReady, this.url] = [false, undefined];
    for (const pid of [child.pid as number, ...childrenOf(child)]) process.kill(pid, "SIGKILL");
  }

  async #runOnce(home: Home, env: NodeJS.ProcessEnv): Promise<void> {
    const args = this.role === "server" ? ["serve", "--port", "0"] : ["worker"];
    const log = new Log(home, this.name);
    const command = [process.execPath, PROGRAM, ...args];
    this.#child = new Child({ command, env, log, stopSignal: "SIGTERM" });
    this.isReady = await this.#child.logs(/^(Orgline is listening on http:\S+|The worker is ready\.)\n/m);
    this.url = /^Orgline is listening on (\S+)/m.exec(log.read())?.[1];
    const status = await this.#child.ended;
    // One that starts while a server is down says so and ends, as it should.
    if (this.isReady && status !== null) {
      this.verdict.breach("processes", log.explain(`${this.name} ended with status ${status}.`));
    }
    [this.isReady, this.url] = [false, undefined];
  }
}

function childrenOf({ pid }: Child): number[] {
  const listed =
    process.platform === "linux"
      ? readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")
      : spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).stdout;
  return listed.split(/\s+/).filter(Boolean).map(Number);
}
