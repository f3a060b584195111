import { type Database, selectAll } from "../platform/db/database.js";
import { isDiskFull } from "../platform/db/outage.js";

const LONGEST_OUTAGE_MS = 20_000;

/** A run waits for the database however long it takes, and a command must not. */
export class Patience {
  #failingSince: number | undefined;

  constructor(
    private readonly database: Database,
    private readonly runId: number,
  ) {}

  /** Why the command should stop waiting, if it should. */
  async findObstacle(): Promise<string | undefined> {
    try {
      const sql = "select error from runs where id = $1 and status = 'received'";
      const [waiting] = await selectAll<{ error: string | null }>(this.database, sql, [this.runId]);
      this.#failingSince = undefined;
      return isDiskFull(waiting?.error ?? "") ? "The disk of PostgreSQL is full." : undefined;
    } catch (error) {
      this.#failingSince ??= performance.now();
      if (performance.now() - this.#failingSince < LONGEST_OUTAGE_MS) return undefined;
      return `PostgreSQL does not answer: ${(error as Error).message}`;
    }
  }
}
