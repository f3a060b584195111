import { copyBytesOut } from "../db/copy.js";
import { type Database, inTransaction, selectAll, selectOne, type Transaction } from "../db/database.js";
import { formatId } from "../reports/ids.js";
import { storePayload } from "./payloads.js";
import { awaitsPayload, failRun, lockRun, type Run } from "./runs.js";

// A fetch commits each page as it arrives, so that another attempt can go on where one has stopped.

export interface FetchedPage {
  runId: number;
  /** How many pages came before it. */
  position: number;
  bytes: Buffer;
  /** What a later attempt must know of this page. */
  bookmark: object;
}

/** Another attempt has stored a page or ended the fetch, so this one must stop and change nothing. */
export class OvertakenError extends Error {
  override readonly name = "OvertakenError";
}

const PAYLOAD_NAME = "SCIM pull";

/** One for each stored page, in order. */
export async function loadBookmarks<Bookmark>(database: Database, runId: number): Promise<Bookmark[]> {
  const pages = await selectAll<{ bookmark: Bookmark }>(
    database,
    "select bookmark from fetched_pages where run_id = $1 order by position",
    [runId],
  );
  return pages.map(({ bookmark }) => bookmark);
}

export function storePage(database: Database, page: FetchedPage): Promise<void> {
  return inTransaction(database, async (tx) => {
    await appendPage(tx, page);
  });
}

/** One transaction with the last page, so that no attempt can find a fetch that is whole but not ended. */
export function finishFetch(database: Database, last: FetchedPage, hasEveryone: boolean): Promise<void> {
  return inTransaction(database, async (tx) => {
    await turnIntoPayload(tx, await appendPage(tx, last), hasEveryone);
  });
}

/** Fails the run, and keeps what was read as its payload. Does nothing once the fetch has ended. */
export function abandonFetch(database: Database, runId: number, why: string): Promise<void> {
  return inTransaction(database, async (tx) => {
    const run = await lockRun(tx, runId);
    if (!awaitsPayload(run)) return;
    await turnIntoPayload(tx, run, false);
    const kept = `Nothing was changed. What was read is kept as ${formatId("run", runId)}.`;
    await failRun(tx, runId, `${why}\n${kept}`);
  });
}

async function appendPage(tx: Transaction, { runId, position, bytes, bookmark }: FetchedPage): Promise<Run> {
  const run = await lockRun(tx, runId);
  // The pages of a fetch that has ended are gone, so their key no longer stops a late attempt.
  if (!awaitsPayload(run)) throw new OvertakenError("The fetch has ended.");
  const { rowCount } = await tx.query(
    `insert into fetched_pages (run_id, position, bytes, bookmark)
     values ($1, $2, $3, $4)
     on conflict do nothing`,
    [runId, position, bytes, JSON.stringify(bookmark)],
  );
  if (rowCount === 0) throw new OvertakenError(`Another attempt has stored page ${position}.`);
  return run;
}

async function turnIntoPayload(tx: Transaction, run: Run, hasEveryone: boolean): Promise<void> {
  const { count, size } = await selectOne<{ count: number; size: number }>(
    tx,
    `select count(*), coalesce(sum(length(bytes)), 0) as size
     from fetched_pages
     where run_id = $1`,
    [run.id],
  );
  const pages = { name: PAYLOAD_NAME, size, open: () => readPages(tx, run.id, count) };
  const payload = await storePayload(tx, run.tenantId, pages, run.capturedAt);
  // Only a full run makes leavers of the absent.
  const kind = hasEveryone ? run.kind : "incremental";
  await tx.query("update runs set payload_id = $2, kind = $3 where id = $1", [run.id, payload.id, kind]);
  await tx.query("delete from fetched_pages where run_id = $1", [run.id]);
}

async function* readPages(tx: Transaction, runId: number, count: number): AsyncGenerator<Buffer> {
  for (let position = 0; position < count; position += 1) {
    const bytes = await copyBytesOut(
      tx,
      `select bytes from fetched_pages where run_id = ${runId} and position = ${position}`,
    );
    if (bytes) yield bytes;
  }
}
