import type { Socket } from "node:net";
import { InputError } from "../../errors.js";
import type { Home } from "../home.js";
import { startPostgres } from "../postgres/server.js";
import type { Answer, Notify, Request, RunningPostgres } from "../protocol.js";
import { startTemporal } from "../temporal/server.js";
import { Supervised } from "./supervised.js";
import { startBackgroundWorker } from "./worker.js";

/** Decides what runs: servers start when asked for, and all stop when nothing needs them. */
export class Supervisor {
  private readonly leases = new Set<Socket>();
  private workerLease: Socket | undefined;
  private readonly postgres = new Supervised<RunningPostgres>("PostgreSQL", () => this.endLeases());
  private readonly temporal = new Supervised<{ address: string }>("Temporal", () => this.endLeases());
  /** Its details are the fingerprint of the servers that it works on. */
  private readonly worker = new Supervised<string>("The worker");
  private isUp = false;
  private stopped: Promise<never> | undefined;

  constructor(
    private readonly home: Home,
    private readonly exit: () => never,
  ) {}

  async hold(holder: Socket, { isBackgroundWorker }: Request<"hold">): Promise<Answer<"hold">> {
    // The worker is here because of `up`, so it must not count as a reason to stay after `down`.
    if (isBackgroundWorker) {
      this.workerLease = holder;
      return true;
    }
    // A latecomer waits for this process to exit, and then starts another.
    if (this.stopped) return await this.stopped;

    this.leases.add(holder);
    return true;
  }

  async release(holder: Socket): Promise<null> {
    if (this.leases.delete(holder)) await this.stopIfUnused();
    return null;
  }

  async usePostgres(notify: Notify): Promise<RunningPostgres> {
    return await this.postgres.use((port) => startPostgres(this.home, notify, port));
  }

  async useTemporal(program: string | undefined): Promise<Answer<"temporal">> {
    if (program === undefined) return await this.temporal.useIfStarted();
    return await this.temporal.use((port) => startTemporal(this.home, program, port));
  }

  async up({ servers, worker: launch }: Request<"up">): Promise<Answer<"up">> {
    const start = async () => ({ child: await startBackgroundWorker(this.home, launch), details: servers });
    if ((await this.worker.use(start)) !== servers) {
      throw new InputError(
        "Orgline is already up with another DATABASE_URL, TEMPORAL_ADDRESS or TEMPORAL_NAMESPACE. Run `orgline down` first.",
      );
    }
    const alreadyRunning = this.isUp;
    this.isUp = true;
    return { alreadyRunning };
  }

  /** The worker stays as long as the servers do, since a command in flight may be waiting on it. */
  down(caller: Socket): Answer<"down"> {
    this.isUp = false;
    const others = [...this.leases].filter((holder) => holder !== caller);
    return { commandsInFlight: others.length };
  }

  async stopIfUnused(): Promise<void> {
    if (this.leases.size === 0 && !this.isUp) await this.stop("nothing needs it");
  }

  stop(reason: string): Promise<never> {
    this.stopped ??= this.stopAndExit(reason);
    return this.stopped;
  }

  private async stopAndExit(reason: string): Promise<never> {
    console.log(`${new Date().toISOString()} The supervisor is stopping because ${reason}.`);
    await this.worker.stop();
    await Promise.all([this.postgres.stop(), this.temporal.stop()]);
    return this.exit();
  }

  /** Their holders know a server by a port that it no longer has. */
  private endLeases(): void {
    for (const holder of [...this.leases, this.workerLease]) holder?.destroy();
  }
}
