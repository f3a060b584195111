// The database's own record that a run keeps breaking off. Temporal's word for that is not enough to fail it.

import { type Database, inTransaction, isRefusedWrite, selectColumn } from "../../platform/db/database.js";
import { isDatabaseOutage } from "../../platform/db/outage.js";
import { ConflictError, InputError, UnavailableError } from "../../platform/errors.js";
import { abandonFetch, OvertakenError } from "./fetched-pages.js";
import { awaitsPayload, failRun, getRun, lockRun, type Run } from "./runs.js";
import { noteSetAside, setAsidePushes } from "./set-aside.js";

const MOST_FAILURES = 8;
/** Deactivations may be waiting behind it. */
const MOST_FAILURES_OF_PUSHES = 3;
/** A run may itself be what kills its workers, by taking all their memory. */
const MOST_LOST_WORKERS = 25;

const GIVEN_UP = "The run could not be finished, and nothing was changed.";
const WORKERS_LOST = "Each worker that took it was lost. Check their memory and their logs.";

/** Fails the run if its input is refused or it has failed too often. Any other error is thrown, to be tried again. */
export async function attemptRun(
  database: Database,
  runId: number,
  step: () => Promise<void>,
): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (error instanceof InputError || isRefusedWrite(error))
      return giveUpRun(database, runId, error.message, error instanceof ConflictError ? error.code : null);
    // The database may be what has failed.
    if (!(await countFailure(database, runId, error).catch(() => false))) throw error;
    await giveUpRun(database, runId, `${GIVEN_UP}\n${error}`);
  }
}

/** Notes why the attempt broke off, and tells whether it was the last. */
async function countFailure(database: Database, runId: number, error: unknown): Promise<boolean> {
  // These are told by name, because a thread would otherwise have to load Temporal's SDK.
  const isPutOff = ["ApplicationFailure", "CancelledFailure"].includes((error as Error).name);
  const isOwnFault = !isPutOff && !isDatabaseOutage(error) && !(error instanceof OvertakenError);
  const [isLast = false] = await selectColumn<boolean>(
    database,
    `update runs
     set error = coalesce($2, error), failures = failures + $3, retries = 0
     where id = $1 and status = 'received'
     returning failures >= case delivery when 'push' then ${MOST_FAILURES_OF_PUSHES} else ${MOST_FAILURES} end`,
    [runId, isPutOff ? null : String(error).replaceAll("\0", ""), Number(isOwnFault)],
  );
  return isLast;
}

/** A retry is counted before it starts, since it may kill its worker. One that reports an error ends the count. */
export async function countRetry(database: Database, runId: number): Promise<void> {
  const sql = "update runs set retries = retries + 1 where id = $1 and status = 'received' returning retries";
  const [retries = 0] = await selectColumn<number>(database, sql, [runId]);
  if (retries > MOST_LOST_WORKERS) await giveUpRun(database, runId, `${GIVEN_UP}\n${WORKERS_LOST}`);
}

/** Fails a run, and keeps all that it had received. */
export async function giveUpRun(
  database: Database,
  runId: number,
  message: string,
  code?: Run["errorCode"],
): Promise<void> {
  if (awaitsPayload(await getRun(database, runId)))
    return abandonFetch(database, runId, new UnavailableError(message));
  await inTransaction(database, async (tx) => {
    const run = await lockRun(tx, runId);
    if (run.status !== "received") return;
    await failRun(tx, runId, message, code);
    if (run.kind !== "incremental" || run.replayOf !== null || run.dryRun) return;
    // Unlike a file or a pull, these are never sent again.
    if (run.delivery === "push") await setAsidePushes(tx, run);
    if (run.delivery === "records") await noteSetAside(tx, runId);
  });
}
