import { type Database, selectAll, selectOne } from "../db/database.js";

/** One for each database, so that a worker never gets a run that it cannot read. */
export async function taskQueueOf(database: Database): Promise<string> {
  const { id } = await selectOne<{ id: string }>(database, "select id from installation");
  return `orgline-${id}`;
}

// Temporal lists a dead worker for minutes. A session lock is gone as soon as its holder is.
const PRESENCE_LOCK = 0x6f72676c;

/** Tells commands that they need no worker of their own. Gives the function that takes it back. */
export async function announceWorker(database: Database): Promise<() => void> {
  const client = await database.connect();
  await client.query("select pg_advisory_lock_shared($1, 0)", [PRESENCE_LOCK]);
  return () => client.release(true);
}

export async function isWorkerPresent(database: Database): Promise<boolean> {
  const holders = await selectAll(
    database,
    `select from pg_locks
     where locktype = 'advisory' and classid = $1 and objsubid = 2
       and database = (select oid from pg_database where datname = current_database())`,
    [PRESENCE_LOCK],
  );
  return holders.length > 0;
}
