import { type Database, openLine, selectOne } from "../db/database.js";

/** One for each database, so that a worker never gets a run that it cannot read. */
export async function taskQueueOf(database: Database): Promise<string> {
  const { id } = await selectOne<{ id: string }>(database, "select id from installation");
  return `orgline-${id}`;
}

// Temporal lists a dead worker for minutes. A session lock is gone as soon as its holder is.
const PRESENCE_LOCK = 0x6f72676c;

const ANNOUNCE_EVERY_MS = 1000;

/** Tells commands that they need no worker of their own. Gives the function that takes it back. */
export async function announceWorker(database: Database): Promise<() => void> {
  const line = openLine(database.options.connectionString);
  const announce = (): Promise<unknown> =>
    line.query("select pg_advisory_lock_shared($1, 0)", [PRESENCE_LOCK]);
  await announce();
  // The lock goes with the connection, as at a restart of PostgreSQL.
  const timer = setInterval(() => announce().catch(() => {}), ANNOUNCE_EVERY_MS);
  return () => {
    clearInterval(timer);
    if (!line.ending) void line.end();
  };
}

export async function countWorkers(database: Database): Promise<number> {
  const { count } = await selectOne<{ count: number }>(
    database,
    `select count(*)
     from pg_locks
     where locktype = 'advisory' and classid = $1 and objsubid = 2
       and database = (select oid from pg_database where datname = current_database())`,
    [PRESENCE_LOCK],
  );
  return count;
}

export async function isWorkerPresent(database: Database): Promise<boolean> {
  return (await countWorkers(database)) > 0;
}
