import type { Ending, Page } from "../../../connectors/fetch.js";
import { copyBytesOut } from "../../platform/db/copy.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectColumn,
  selectOne,
  selectPrepared,
  type Transaction,
} from "../../platform/db/database.js";
import { CredentialsError, UnavailableError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import { openKeyring } from "../../platform/keys/keyring.js";
import { encryptBytes, openBytes } from "../../platform/keys/raw-bytes.js";
import { putOffCues } from "./cues.js";
import { storePayload } from "./payloads.js";
import { forgetRefusal, noteRefusal } from "./refusals.js";
import { awaitsPayload, failRun, lockRun, type Run } from "./runs.js";

// A fetch commits each page as it arrives, so that another attempt can go on where one has stopped.

export interface FetchedPage extends Omit<Page, "end"> {
  runId: number;
  /** How many pages came before it. */
  position: number;
  /** Stands for where it came from. */
  target: string;
}

/** Another attempt has stored a page or ended the fetch, so this one must stop and change nothing. */
export class OvertakenError extends Error {
  override readonly name = "OvertakenError";
}

export function loadStoredPages(
  database: Database,
  runId: number,
): Promise<Pick<FetchedPage, "bookmark" | "records" | "target">[]> {
  const sql = "select bookmark, records, target from fetched_pages where run_id = $1 order by position";
  return selectAll(database, sql, [runId]);
}

/** The run is checked too: the pages of a fetch that has ended are gone, so their key stops no late attempt. */
export async function storePage(db: Queryable, page: FetchedPage): Promise<void> {
  const { runId, position, bytes, bookmark, records, target } = page;
  const encrypted = encryptBytes(await openKeyring(db), bytes, placeOf(runId, position));
  const stored = await selectPrepared(
    db,
    `insert into fetched_pages (run_id, position, bytes, bookmark, records, target)
     select id, $2, $3, $4, $5, $6
     from runs
     where id = $1 and status = 'received' and payload_id is null
     for no key update
     on conflict do nothing
     returning position`,
    [runId, position, encrypted, JSON.stringify(bookmark), records, target],
  );
  if (stored.length === 0) throw new OvertakenError(`Another attempt has gone past page ${position}.`);
}

/** One transaction with the last page, so that no attempt can find a fetch that is whole but not ended. */
export function finishFetch(database: Database, last: FetchedPage, ending: Ending): Promise<void> {
  return inTransaction(database, async (tx) => {
    await storePage(tx, last);
    const run = await lockRun(tx, last.runId);
    await forgetRefusal(tx, run.sourceId);
    if (ending.nothingNew === undefined) return turnIntoPayload(tx, run, ending);
    await tx.query("delete from fetched_pages where run_id = $1", [run.id]);
    await tx.query(
      "update runs set status = 'skipped', error = $2, finished_at = clock_timestamp() where id = $1",
      [run.id, ending.nothingNew],
    );
  });
}

/** Fails the run, and keeps what was read as its payload. Does nothing once the fetch has ended. */
export function abandonFetch(database: Database, runId: number, error: Error): Promise<void> {
  return inTransaction(database, async (tx) => {
    const run = await lockRun(tx, runId);
    if (!awaitsPayload(run)) return;
    await turnIntoPayload(tx, run, { hasEveryone: false });
    const kept = `Nothing was changed. What was read is kept as ${formatId("run", runId)}.`;
    await failRun(tx, runId, `${error.message}\n${kept}`);
    if (error instanceof CredentialsError) await noteRefusal(tx, run.sourceId);
    // Any other failure would come again, and take down each later run that the same cue joined.
    if (error instanceof UnavailableError || error instanceof CredentialsError) await putOffCues(tx, runId);
  });
}

async function turnIntoPayload(tx: Transaction, run: Run, ending: Ending): Promise<void> {
  const pages = { name: ending.name ?? "Unfinished pull", open: () => readPages(tx, run.id) };
  const capturedAt = await captureOf(tx, run, ending.writtenAt);
  const payload = await storePayload(tx, run.tenantId, pages, capturedAt);
  // Only a full run makes leavers of the absent.
  const kind = ending.hasEveryone ? run.kind : "incremental";
  await tx.query("update runs set payload_id = $2, kind = $3, cursor = $4, captured_at = $5 where id = $1", [
    run.id,
    payload.id,
    kind,
    ending.cursor,
    capturedAt,
  ]);
  await tx.query("delete from fetched_pages where run_id = $1", [run.id]);
}

/**
 * A file counts as captured when it was written, so that it undoes no webhook that came while it waited.
 * The other machine's clock is trusted only between the source's last file and the start of this run.
 */
async function captureOf(tx: Transaction, run: Run, writtenAt: Date | undefined): Promise<Date> {
  if (!writtenAt) return run.capturedAt;
  const { last } = await selectOne<{ last: Date | null }>(
    tx,
    `select max(captured_at) as last
     from runs
     where source_id = $1 and delivery = 'file' and status in ('published', 'held', 'rejected')`,
    [run.sourceId],
  );
  return last && writtenAt >= last && writtenAt < run.capturedAt ? writtenAt : run.capturedAt;
}

async function* readPages(tx: Transaction, runId: number): AsyncGenerator<Buffer> {
  const keys = await openKeyring(tx);
  const sql = "select position from fetched_pages where run_id = $1 order by position";
  for (const position of await selectColumn<number>(tx, sql, [runId])) {
    const bytes = await copyBytesOut(
      tx,
      `select bytes from fetched_pages where run_id = ${runId} and position = ${position}`,
    );
    if (bytes) yield openBytes(keys, bytes, placeOf(runId, position));
  }
}

function placeOf(runId: number, position: number): string {
  return `page ${position} of run ${runId}`;
}
