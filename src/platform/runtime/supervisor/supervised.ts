import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../errors.js";
import type { Child } from "./child.js";

const RESTART_PAUSE_MS = 1000;

export interface Started<Details> {
  child: Child;
  /** Where it listens, if it is a server. */
  port?: number;
  details: Details;
}

/** A server is given the port that it had, so that its clients need only connect again. */
type Start<Details> = (lastPort?: number) => Promise<Started<Details>>;

/** A process that starts once however many ask for it. Once it has run, it is started again whenever it ends. */
export class Supervised<Details> {
  /** The latest attempt to start it. */
  private started: Promise<Started<Details>> | undefined;
  private isStopping = false;

  constructor(
    private readonly name: string,
    /** Called when it has come back on another port. */
    private readonly onMoved?: () => void,
  ) {}

  async use(start: Start<Details>): Promise<Details> {
    if (this.isStopping) throw new InputError("The embedded services are stopping. Run the command again.");
    this.started ??= this.startFirst(start);
    return (await this.started).details;
  }

  async useIfStarted(): Promise<Details | null> {
    return (await this.started)?.details ?? null;
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    const started = await this.started?.catch(() => undefined);
    await started?.child.stop();
  }

  private async startFirst(start: Start<Details>): Promise<Started<Details>> {
    try {
      const first = await start();
      void this.keepRunning(start, first);
      return first;
    } catch (error) {
      this.started = undefined;
      throw error;
    }
  }

  private async keepRunning(start: Start<Details>, first: Started<Details>): Promise<void> {
    let last = first;
    for (;;) {
      await last.child.ended;
      if (this.isStopping) return;
      console.log(`${new Date().toISOString()} ${this.name} is not running, and is started again.`);
      this.started = sleep(RESTART_PAUSE_MS).then(() => (this.isStopping ? last : start(last.port)));
      // Its own log says why it failed, and so does any command that asks for it meanwhile.
      const next = await this.started.catch(() => last);
      if (next.port !== last.port) this.onMoved?.();
      last = next;
    }
  }
}
