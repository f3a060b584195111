import { REDACTED } from "../../../mappings/fields.js";
import { type Reading, readingOf } from "../../../mappings/reading.js";
import { getSource } from "../../directory/tenants/sources.js";
import { type Database, selectAll } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import { readTop, requireDraft } from "./drafts.js";
import { givenAgain, pinOfRun } from "./run-mapping.js";
import type { SyncRun } from "./runs.js";
import { sensitivityOf } from "./sensitive-columns.js";

export interface Sample {
  /** The corrections that the run was given, and that the source does not keep yet. */
  reading: Reading;
  /** What the source keeps, and those are laid over. Null before its first sync. */
  kept: Reading | null;
  columns: { header: string; values: string[] }[];
  /** The last run that has published this file since, if any has. */
  publishedBy: string | null;
  /** Why there are no columns. */
  error: string | null;
}

const VALUES_SHOWN = 3;
const LONGEST_VALUE = 100;

/** The first accent may be far down a file. */
const ROWS_PREVIEWED = 20_000;

/** With an `encoding`, it previews that one, by the values that are not plain ASCII. */
export async function readSample(
  database: Database,
  tenantId: number,
  draftId: number,
  encoding?: string,
): Promise<Sample> {
  const draft = await requireDraft(database, tenantId, draftId);
  const source = await getSource(database, tenantId, draft.source);
  const known = {
    reading: readingOf(givenAgain(draft).request),
    kept: source.pin && readingOf(source.pin.mapping),
    publishedBy: await findPublication(database, draft),
  };
  const { mapping } = pinOfRun(source, draft);
  const top = await (encoding
    ? readTop(database, draft.payloadId, { ...mapping, encoding }, ROWS_PREVIEWED)
    : readTop(database, draft.payloadId, mapping));
  if (top instanceof InputError) return { ...known, columns: [], error: top.message };

  const isSensitive = await sensitivityOf(database, source, draft, top);
  const columns = top.columns.map(({ header, cells }) => ({
    header,
    values: isSensitive(header)
      ? [REDACTED]
      : someOf(encoding ? cells.filter((cell) => /\P{ASCII}/u.test(cell)) : cells),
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
