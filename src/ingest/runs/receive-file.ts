import type { Payload } from "../../../connectors/connector.js";
import { admitSync } from "../../directory/tenants/modes.js";
import { listSources } from "../../directory/tenants/sources.js";
import type { Database } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { isFetched } from "./connection.js";
import { receivePayload, type SyncOptions } from "./receive.js";
import { receivePull } from "./receive-pull.js";

export type FileOptions = Omit<SyncOptions, "incremental"> & { incremental?: boolean };

/** Where no file is given, it takes the one that the source is configured with, or pulls its url. */
export async function receiveFile(
  database: Database,
  given: Payload | undefined,
  options: FileOptions,
): Promise<number> {
  const sources = await listSources(database, options.tenantId);
  const source = sources.find(({ name }) => name === options.source);
  const sync = { ...options, incremental: options.incremental ?? false };
  if (given) return receivePayload(database, given, sync);
  if (!source) refuseWithoutFile(options.source);
  const admitted = await admitSync(database, source, sync);
  if (!(await isFetched(source.config))) refuseWithoutFile(options.source);
  return receivePull(database, source, admitted);
}

function refuseWithoutFile(source: string): never {
  throw new InputError(
    `Name the file to sync, or give the source "${source}" a path or a url with \`orgline source add\`.`,
  );
}
