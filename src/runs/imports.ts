import type { Table } from "../../connectors/connector.js";
import { readTable } from "../../connectors/file/read-table.js";
import { findColumn } from "../../mappings/detect/context.js";
import { isSameHeader } from "../../mappings/detect/headers.js";
import { REDACTED } from "../../mappings/fields.js";
import { type Reading, readingOf, withReading } from "../../mappings/reading.js";
import type { Mapping } from "../../mappings/schema.js";
import { tableOptions } from "../../mappings/table-options.js";
import { type Database, inTransaction, selectAll } from "../db/database.js";
import { InputError, NotFoundError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import { digestOfChanges } from "../reports/movements.js";
import { admitSync } from "../tenants/modes.js";
import { getSource, type Source } from "../tenants/sources.js";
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
/** These decide what is a header and what is a cell. */
const SPLITTING_KEYS = ["headerLine", "delimiter", "encoding", "sheet"] as const;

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
  const request = keepingSensitive(
    withReading(source.config?.mapping, reading ?? readingOf(draft.request)),
    sensitiveColumns(source, draft.request),
  );
  if (reading) await requireSensitiveFound(database, source, draft, request);
  return createRun(database, {
    ...draft,
    ...admitted,
    request,
    reason: options.reason,
    trigger: null,
    replayOf: null,
    keepsMapping: true,
    previewedAs: shown && digestOfChanges(shown),
  });
}

/** Another header line or delimiter would put sensitive cells into the sample, and into the run's error. */
async function requireSensitiveFound(
  database: Database,
  source: Source,
  draft: SyncRun,
  request: Mapping,
): Promise<void> {
  const sensitive = Object.values(sensitiveColumns(source, draft.request));
  const splitsAlike = SPLITTING_KEYS.every((key) => request[key] === draft.request[key]);
  if (sensitive.length === 0 || splitsAlike) return;
  const top = await readTop(database, source, draft.payloadId, request);
  const lost = sensitive.find((header) => top instanceof InputError || !findColumn(top, header));
  if (lost) {
    throw new InputError(
      `Read in that way, the file would not have its sensitive column "${lost}". ` +
        "Choose the header line, delimiter, encoding and sheet by which it does, or have an admin change the mapping.",
    );
  }
}

export async function readSample(database: Database, tenantId: number, draftId: number): Promise<Sample> {
  const draft = await requireDraft(database, tenantId, draftId);
  const { request, payloadId } = draft;
  const known = { reading: readingOf(request), publishedBy: await findPublication(database, draft) };
  const source = await getSource(database, tenantId, draft.source);
  const top = await readTop(database, source, payloadId, request);
  if (top instanceof InputError) return { ...known, columns: [], error: top.message };

  const sensitive = Object.values(sensitiveColumns(source, request));
  // A sensitive column that is not found may be any of the others.
  const isAnyLost = sensitive.some((header) => !findColumn(top, header));
  const columns = top.columns.map(({ header, cells }) => ({
    header,
    values: isAnyLost || sensitive.some((one) => isSameHeader(one, header)) ? [REDACTED] : someOf(cells),
  }));
  return { ...known, columns, error: null };
}

/** The first rows of a file, or why it cannot be read. */
async function readTop(
  database: Database,
  source: Source,
  payloadId: number,
  mapping: Mapping,
): Promise<Table | InputError> {
  const options = {
    ...tableOptions(mapping, source.layout ?? undefined),
    keeps: () => true,
    mostRows: ROWS_SAMPLED,
  };
  try {
    return await inTransaction(database, async (tx) => readTable(await getPayload(tx, payloadId), options));
  } catch (error) {
    if (error instanceof InputError) return error;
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
