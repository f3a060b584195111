import { InputError } from "../../errors.js";
import type { Child } from "./child.js";

export interface StartedServer<Details> {
  child: Child;
  details: Details;
}

/** A server that starts once however many ask for it, and again after it has failed or died. */
export class OnDemandServer<Details> {
  private started: Promise<StartedServer<Details>> | undefined;
  private isStopping = false;

  constructor(private readonly onCrash: () => void) {}

  async use(start: () => Promise<StartedServer<Details>>): Promise<Details> {
    if (this.isStopping) throw new InputError("The embedded services are stopping. Run the command again.");
    this.started ??= this.watch(start());
    return (await this.started).details;
  }

  async useIfStarted(): Promise<Details | null> {
    return (await this.started)?.details ?? null;
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    const server = await this.started?.catch(() => undefined);
    await server?.child.stop();
  }

  private async watch(starting: Promise<StartedServer<Details>>): Promise<StartedServer<Details>> {
    try {
      const server = await starting;
      void server.child.ended.then(() => {
        this.started = undefined;
        if (!this.isStopping) this.onCrash();
      });
      return server;
    } catch (error) {
      this.started = undefined;
      throw error;
    }
  }
}
