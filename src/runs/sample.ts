import { findColumn } from "../../mappings/detect/context.js";
import { isSameHeader } from "../../mappings/detect/headers.js";
import { REDACTED } from "../../mappings/fields.js";
import { type Reading, readingOf } from "../../mappings/reading.js";
import { type Database, selectAll } from "../db/database.js";
import { InputError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import { getSource } from "../tenants/sources.js";
import { readTop, requireDraft } from "./drafts.js";
import type { SyncRun } from "./runs.js";
import { sensitiveColumns } from "./sensitive.js";

export interface Sample {
  /** What the run's mapping says, and was not left to detection. */
  reading: Reading;
  columns: { header: string; values: string[] }[];
  /** The last run that has published this file since, if any has. */
  publishedBy: string | null;
  /** Why there are no columns. */
  error: string | null;
}

const VALUES_SHOWN = 3;
const LONGEST_VALUE = 100;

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
