import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../errors.js";
import type { Home } from "../home.js";
import { Log } from "../log.js";
import type { WorkerLaunch } from "../protocol.js";
import { Child } from "./child.js";

const RESTART_PAUSE_MS = 1000;
const READY_TIMEOUT_MS = 120_000;

/** The worker of `orgline up`. Once it has polled, it is started again whenever it ends. */
export class BackgroundWorker {
  /** Resolves when the worker first says that it is polling. */
  readonly started: Promise<void>;
  private child: Child;
  private isStopping = false;

  constructor(
    private readonly home: Home,
    /** The fingerprint of the servers that it works on. */
    readonly servers: string,
    private readonly launch: WorkerLaunch,
  ) {
    this.child = this.spawn();
    this.started = this.waitForFirstLine();
  }

  restart(): void {
    void this.child.stop();
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await this.child.stop();
  }

  private spawn(): Child {
    const log = new Log(this.home, "worker");
    const child = new Child({ ...this.launch, log, stopSignal: "SIGTERM", pipeStdout: true });
    child.stdout?.on("data", (output: Buffer) => log.append(output));
    return child;
  }

  private async waitForFirstLine(): Promise<void> {
    const isPolling = await Promise.race([
      new Promise((resolve) => this.child.stdout?.once("data", () => resolve(true))),
      this.child.ended.then(() => false),
      sleep(READY_TIMEOUT_MS, false),
    ]);
    if (!isPolling) {
      await this.stop();
      throw new InputError(this.child.log.explain("The worker did not start."));
    }
    void this.keepRunning();
  }

  private async keepRunning(): Promise<void> {
    while (true) {
      await this.child.ended;
      await sleep(RESTART_PAUSE_MS);
      if (this.isStopping) return;
      this.child = this.spawn();
    }
  }
}
