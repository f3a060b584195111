import { findColumn } from "../../mappings/detect/context.js";
import { type Reading, readingOf, withReading } from "../../mappings/reading.js";
import type { Mapping } from "../../mappings/schema.js";
import type { Database } from "../db/database.js";
import { InputError } from "../errors.js";
import { digestOfChanges } from "../reports/movements.js";
import { admitSync } from "../tenants/modes.js";
import { getSource, type Source } from "../tenants/sources.js";
import { readTop, requireDraft } from "./drafts.js";
import type { RunOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { createRun, type SyncRun } from "./runs.js";
import { keepingSensitive, sensitiveColumns } from "./sensitive.js";

// An import is a file that is uploaded once, as a dry run, and then tried until it is read rightly.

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
