import { type Database, openLine, selectAll, selectOne } from "../platform/db/database.js";
import type { RunToStart } from "./start-run.js";

/** One for each database, so that a worker never gets a run that it cannot read. */
export async function taskQueueOf(database: Database): Promise<string> {
  const { id } = await selectOne<{ id: string }>(database, "select id from installation");
  return `orgline-${id}`;
}

// Temporal lists a dead worker for minutes. A session lock is gone as soon as its holder is.
const PRESENCE_LOCK = 0x6f72676c;

const ANNOUNCE_EVERY_MS = 1000;

const CHANNEL = "orgline_runs";

const WORKERS = `
  pg_locks
  where locktype = 'advisory' and classid = ${PRESENCE_LOCK} and objsubid = 2
    and database = (select oid from pg_database where datname = current_database())`;

/**
 * Tells commands that they need no worker of their own, and takes the runs that they hand over. Gives the
 * function that takes it back.
 */
export async function announceWorker(
  database: Database,
  onRun?: (run: RunToStart) => void,
): Promise<() => void> {
  const line = openLine(database.options.connectionString);
  let ownPid: number | undefined;
  line.on("connect", (client) =>
    client.on("notification", ({ payload = "{}" }) => {
      const { pid, run } = JSON.parse(payload);
      if (pid === ownPid) onRun?.(run);
    }),
  );
  async function announce(): Promise<void> {
    await line.query(`listen ${CHANNEL}`);
    const sql = "select pg_backend_pid() as pid, pg_advisory_lock_shared($1, 0)";
    ownPid = (await selectOne<{ pid: number }>(line, sql, [PRESENCE_LOCK])).pid;
  }
  await announce();
  // The lock goes with the connection, as at a restart of PostgreSQL.
  const timer = setInterval(() => announce().catch(() => {}), ANNOUNCE_EVERY_MS);
  return () => {
    clearInterval(timer);
    if (!line.ending) void line.end();
  };
}

/** False if there is none. A notice that is lost only delays the run, which every worker looks for too. */
export async function tellOneWorker(database: Database, run: RunToStart): Promise<boolean> {
  const told = await selectAll(
    database,
    `select pg_notify('${CHANNEL}', json_build_object('pid', pid, 'run', $1::json)::text)
     from (select pid from ${WORKERS} order by random() limit 1) as chosen`,
    [run],
  );
  return told.length > 0;
}

export async function countWorkers(database: Database): Promise<number> {
  return (await selectOne<{ count: number }>(database, `select count(*) from ${WORKERS}`)).count;
}

export async function isWorkerPresent(database: Database): Promise<boolean> {
  return (await countWorkers(database)) > 0;
}
