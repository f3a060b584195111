import { readTable } from "../../connectors/file/read-table.js";
import { type Reading, readingOf, withReading } from "../../mappings/reading.js";
import { tableOptions } from "../../mappings/table-options.js";
import { type Database, inTransaction } from "../db/database.js";
import { InputError, NotFoundError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import { admitSync } from "../tenants/modes.js";
import { getSource } from "../tenants/sources.js";
import { getPayload } from "./payloads.js";
import type { RunOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { createRun, findRun, hasPayload, isSync, type SyncRun } from "./runs.js";

// An import is a file that is uploaded once, as a dry run, and then tried until it is read rightly.

export interface Sample {
  /** What the run's mapping says, and was not left to detection. */
  reading: Reading;
  columns: { header: string; values: string[] }[];
  /** Why there are no columns. */
  error: string | null;
}

const ROWS_SAMPLED = 200;
const VALUES_SHOWN = 3;
const LONGEST_VALUE = 100;

/** Runs a draft's file again, read as the draft was unless a `reading` is given. */
export async function receiveImport(
  database: Database,
  draftId: number,
  { reading, ...options }: RunOptions & { reading?: Reading },
): Promise<number> {
  const draft = await requireDraft(database, options.tenantId, draftId);
  const source = await getSource(database, draft.tenantId, draft.source);
  const admitted = await admitSync(database, source, options);
  await refusePushSource(database, source);
  const request = withReading(source.config?.mapping, reading ?? readingOf(draft.request));
  return createRun(database, { ...draft, ...admitted, request, keepsMapping: true });
}

export async function readSample(database: Database, tenantId: number, draftId: number): Promise<Sample> {
  const { request, payloadId, source } = await requireDraft(database, tenantId, draftId);
  const reading = readingOf(request);
  const { layout } = await getSource(database, tenantId, source);
  const options = {
    ...tableOptions(request, layout ?? undefined),
    keeps: () => true,
    mostRows: ROWS_SAMPLED,
  };
  try {
    const table = await inTransaction(database, async (tx) =>
      readTable(await getPayload(tx, payloadId), options),
    );
    const columns = table.columns.map(({ header, cells }) => ({ header, values: someOf(cells) }));
    return { reading, columns, error: null };
  } catch (error) {
    if (error instanceof InputError) return { reading, columns: [], error: error.message };
    throw error;
  }
}

function someOf(cells: string[]): string[] {
  const distinct = [...new Set(cells)].filter((cell) => cell !== "").slice(0, VALUES_SHOWN);
  return distinct.map((cell) => [...cell].slice(0, LONGEST_VALUE).join(""));
}

async function requireDraft(database: Database, tenantId: number, id: number): Promise<SyncRun> {
  const run = await findRun(database, id);
  const isDrySync = run?.tenantId === tenantId && isSync(run) && run.dryRun;
  if (isDrySync && run.delivery === "file" && hasPayload(run) && run.replayOf === null)
    return { ...run, trigger: null };
  throw new NotFoundError(
    `${formatId("run", id)} is no dry run of a file. Upload the file as a dry run first.`,
  );
}
