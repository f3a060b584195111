import type { Table } from "../../../connectors/connector.js";
import { readTable } from "../../../connectors/file/read-table.js";
import type { Mapping } from "../../../mappings/schema.js";
import { tableOptions } from "../../../mappings/table-options.js";
import { type Database, inTransaction } from "../../platform/db/database.js";
import { InputError, NotFoundError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import { getPayload } from "./payloads.js";
import { findRun, hasPayload, isSync, type SyncRun } from "./runs.js";

// A draft is a run whose file is looked at, or tried again.

const ROWS_SAMPLED = 200;

export async function requireDraft(database: Database, tenantId: number, id: number): Promise<SyncRun> {
  const run = await findRun(database, id);
  if (run?.tenantId === tenantId && isSync(run) && run.delivery === "file" && hasPayload(run)) return run;
  throw new NotFoundError(`This tenant has no run ${formatId("run", id)} with a file.`);
}

/** The first rows of a file, or why it cannot be read. */
export async function readTop(
  database: Database,
  payloadId: number,
  mapping: Mapping,
  mostRows = ROWS_SAMPLED,
): Promise<Table | InputError> {
  const options = { ...tableOptions(mapping), keeps: () => true, mostRows };
  try {
    return await inTransaction(database, async (tx) => readTable(await getPayload(tx, payloadId), options));
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
