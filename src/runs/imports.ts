import { readTable } from "../../connectors/file/read-table.js";
import { isSameHeader } from "../../mappings/detect/headers.js";
import { REDACTED } from "../../mappings/fields.js";
import { type Reading, readingOf, withReading } from "../../mappings/reading.js";
import { tableOptions } from "../../mappings/table-options.js";
import { type Database, inTransaction, selectAll } from "../db/database.js";
import { InputError, NotFoundError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import { digestOfChanges } from "../reports/movements.js";
import { admitSync } from "../tenants/modes.js";
import { getSource } from "../tenants/sources.js";
import { getPayload } from "./payloads.js";
import type { RunOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { createRun, findRun, hasPayload, isSync, type SyncRun } from "./runs.js";
import { keepingSensitive, sensitiveColumns } from "./sensitive.js";

// An import is a file that is uploaded once, as a dry run, and then tried until it is read rightly.

export interface Sample {
  /** What the run's mapping says, and was not left to detection. */
  reading: Reading;
  columns: { header: string; values: string[] }[];
  /** The last run that has published this file since, if any has. */
  publishedBy: string | null;
  /** Why there are no columns. */
  error: string | null;
}

const ROWS_SAMPLED = 200;
const VALUES_SHOWN = 3;
const LONGEST_VALUE = 100;

/**
 * Syncs an earlier run's file. Without a `reading` it is read as it was then, and if that was a dry run,
 * it is published only if it changes just what that showed.
 */
export async function receiveImport(
  database: Database,
  draftId: number,
  { reading, ...options }: RunOptions & { reading?: Reading },
): Promise<number> {
  const draft = await requireDraft(database, options.tenantId, draftId);
  const source = await getSource(database, draft.tenantId, draft.source);
  const admitted = await admitSync(database, source, options);
  await refusePushSource(database, source);
  const shown = draft.dryRun && !reading ? draft.report?.changes : undefined;
  return createRun(database, {
    ...draft,
    ...admitted,
    request: keepingSensitive(
      withReading(source.config?.mapping, reading ?? readingOf(draft.request)),
      sensitiveColumns(source, draft.request),
    ),
    trigger: null,
    replayOf: null,
    keepsMapping: true,
    previewedAs: shown && digestOfChanges(shown),
  });
}

export async function readSample(database: Database, tenantId: number, draftId: number): Promise<Sample> {
  const draft = await requireDraft(database, tenantId, draftId);
  const { request, payloadId } = draft;
  const known = { reading: readingOf(request), publishedBy: await findPublication(database, draft) };
  const source = await getSource(database, tenantId, draft.source);
  const sensitive = Object.values(sensitiveColumns(source, request));
  const options = {
    ...tableOptions(request, source.layout ?? undefined),
    keeps: () => true,
    mostRows: ROWS_SAMPLED,
  };
  try {
    const table = await inTransaction(database, async (tx) =>
      readTable(await getPayload(tx, payloadId), options),
    );
    const columns = table.columns.map(({ header, cells }) => ({
      header,
      values: sensitive.some((one) => isSameHeader(one, header)) ? [REDACTED] : someOf(cells),
    }));
    return { ...known, columns, error: null };
  } catch (error) {
    if (error instanceof InputError) return { ...known, columns: [], error: error.message };
    throw error;
  }
}

function someOf(cells: string[]): string[] {
  const distinct = [...new Set(cells)].filter((cell) => cell !== "").slice(0, VALUES_SHOWN);
  return distinct.map((cell) => [...cell].slice(0, LONGEST_VALUE).join(""));
}

async function findPublication(
  database: Database,
  { id, sourceId, capturedAt, payloadId }: SyncRun,
): Promise<string | null> {
  const [run] = await selectAll<{ id: number }>(
    database,
    `select id
     from runs
     where source_id = $1 and captured_at = $2 and payload_id = $3 and status = 'published' and id >= $4
     order by id desc
     limit 1`,
    [sourceId, capturedAt, payloadId, id],
  );
  return run ? formatId("run", run.id) : null;
}

async function requireDraft(database: Database, tenantId: number, id: number): Promise<SyncRun> {
  const run = await findRun(database, id);
  if (run?.tenantId === tenantId && isSync(run) && run.delivery === "file" && hasPayload(run)) return run;
  throw new NotFoundError(`This tenant has no run ${formatId("run", id)} with a file.`);
}
