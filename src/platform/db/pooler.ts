import type { Pool, PoolClient } from "pg";
import { InputError } from "../errors.js";

const ROUNDS = 3;

/** Session locks, LISTEN and prepared statements fail, some in silence, unless each connection keeps its own session. */
export async function refuseSharedSessions(database: Pool): Promise<void> {
  const clients = [await database.connect()];
  try {
    const [first] = clients as [PoolClient & { processID: number }];
    // A pooler greets its client with a pid that it has made up.
    if ((await backendOf(first)) === first.processID) return;
    clients.push(await database.connect());
    if (await keepOwnSessions(clients)) return;
  } finally {
    for (const client of clients) client.release();
  }
  throw new InputError(
    "DATABASE_URL names a pooler, such as PgBouncer, in transaction or statement mode, where Orgline's locks and LISTEN do not work.\n" +
      "Set pool_mode = session for this database, or connect to PostgreSQL directly.",
  );
}

/** A pooler that hands out the last session used gives both clients the same. One that takes turns gives each several. */
async function keepOwnSessions(clients: PoolClient[]): Promise<boolean> {
  const backends = new Set<number>();
  for (const client of clients) {
    const seen = new Set<number>();
    for (let round = 0; round < ROUNDS; round++) seen.add(await backendOf(client));
    if (seen.size > 1) return false;
    for (const backend of seen) backends.add(backend);
  }
  return backends.size === clients.length;
}

async function backendOf(client: PoolClient): Promise<number> {
  return (await client.query("select pg_backend_pid() as pid")).rows[0].pid;
}
