import { join } from "node:path";
import { type Database, openDatabase } from "../../src/platform/db/database.js";
import type { Home } from "../../src/platform/runtime/home.js";
import { countWorkers } from "../../src/worker/queue.js";
import type { Verdict } from "../verdict.js";
import { eventually } from "../waiting.js";
import { Member } from "./member.js";
import { LoopbackProxy } from "./proxy.js";
import type { Sabotage } from "./sabotage.js";
import { postgresIn, type Server, temporalIn } from "./servers.js";
import { Wiretap } from "./wiretap.js";

/** Two servers and three workers on one PostgreSQL and one Temporal, each process behind proxies of its own. */
export class Rig {
  readonly postgres: Server;
  readonly temporal: Server;
  readonly wiretap: Wiretap;
  readonly members: Member[];
  #ownProxy?: LoopbackProxy;
  #database?: Database;

  constructor(
    readonly home: Home,
    verdict: Verdict,
    sabotage?: Sabotage,
  ) {
    this.postgres = postgresIn(home);
    this.temporal = temporalIn(home);
    this.wiretap = new Wiretap(sabotage);
    this.members = [
      ...[1, 2].map((number) => new Member(`server-${number}`, "server", verdict)),
      ...[1, 2, 3].map((number) => new Member(`worker-${number}`, "worker", verdict)),
    ];
  }

  /** Gives the run's own way into the database, which no fault cuts. */
  async startServers(): Promise<Database> {
    await Promise.all([this.postgres.start(), this.temporal.start()]);
    this.#ownProxy = await LoopbackProxy.start(() => this.postgres.port);
    this.#database = await openDatabase(this.#urlThrough(this.#ownProxy));
    return this.#database;
  }

  async startMembers(database: Database): Promise<void> {
    for (const member of this.members) {
      const postgres = await LoopbackProxy.start(
        () => this.postgres.port,
        (link) => this.wiretap.listen(member, link),
      );
      const temporal = await LoopbackProxy.start(() => this.temporal.port);
      const env = {
        ...this.commandEnv(),
        ORGLINE_HOME: join(this.home.folder, member.name),
        DATABASE_URL: this.#urlThrough(postgres),
        TEMPORAL_ADDRESS: temporal.address,
      };
      member.start(this.home, { postgres, temporal, env });
    }
    const areAllUp = async (): Promise<boolean> =>
      this.members.every(({ isReady }) => isReady) && (await countWorkers(database)) === this.members.length;
    if (!(await eventually(areAllUp))) {
      throw new Error("The servers and workers did not start.");
    }
  }

  /** For a command that the run gives. Nothing of the user's settings is passed on. */
  commandEnv(): NodeJS.ProcessEnv {
    return {
      PATH: process.env.PATH,
      ORGLINE_SECRET_KEY: process.env.ORGLINE_SECRET_KEY,
      ORGLINE_HOME: join(this.home.folder, "command"),
      DATABASE_URL: this.#database?.options.connectionString,
      TEMPORAL_ADDRESS: this.temporal.url?.host,
    };
  }

  serverUrls(): string[] {
    return this.members.flatMap(({ url }) => url ?? []);
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.map((member) => member.stop()));
    this.#ownProxy?.close();
    await Promise.all([this.#database?.end(), this.postgres.stop(), this.temporal.stop()]);
  }

  #urlThrough(proxy: LoopbackProxy): string {
    return Object.assign(new URL(this.postgres.url as URL), { host: proxy.address }).href;
  }
}
