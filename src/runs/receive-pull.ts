import { isEnd, journalOf, lineOf } from "../../connectors/scim/journal.js";
import type { PullOptions, ScimServer } from "../../connectors/scim/pull/options.js";
import { type Database, inTransaction } from "../db/database.js";
import { InputError } from "../errors.js";
import { formatId } from "../reports/ids.js";
import type { Source } from "../tenants/sources.js";
import { storePayload } from "./payloads.js";
import { effectiveAtOf, type SyncOptions } from "./receive.js";
import { refusePushSource } from "./receive-pushes.js";
import { createRun, failRun } from "./runs.js";

interface Pulled {
  lines: string[];
  hasEveryUser: boolean;
  failure?: Error;
}

/** Pulls a source that has a url. What a failed pull has read is kept as a failed run. */
export async function receivePull(
  database: Database,
  source: Source,
  url: string,
  options: SyncOptions,
): Promise<number> {
  const { tenantId, actor, dryRun } = options;
  await refusePushSource(database, source);
  const effectiveAt = await effectiveAtOf(database, options);
  const { authOf } = await import("../config/pull.js");
  const { groups, publicOnly, ...signIn } = source.config ?? {};
  const { lines, hasEveryUser, failure } = await read({ url, auth: authOf(signIn) }, { groups, publicOnly });

  const runId = await inTransaction(database, async (tx) => {
    const { id: payloadId, capturedAt } = await storePayload(tx, tenantId, journalOf("SCIM pull", lines));
    // Only a full run makes leavers of the absent.
    const kind = hasEveryUser && !options.incremental ? "full" : "incremental";
    const sync = {
      kind,
      delivery: "pull",
      request: options.mapping,
      payloadId,
      capturedAt,
      effectiveAt,
    } as const;
    const id = await createRun(tx, { tenantId, sourceId: source.id, actor, dryRun, ...sync });
    if (failure)
      await failRun(tx, id, failure instanceof InputError ? failure.message : "The pull broke off.");
    return id;
  });
  if (!failure) return runId;
  if (!(failure instanceof InputError)) throw failure;
  throw new InputError(
    `${failure.message}\nNothing was changed. What was read is kept as ${formatId("run", runId)}.`,
  );
}

async function read(server: ScimServer, options: PullOptions): Promise<Pulled> {
  // Loaded here so that a sync of a file does not wait for the HTTP client.
  const { pull } = await import("../../connectors/scim/pull/pull.js");
  const lines: string[] = [];
  let hasEveryUser = false;
  try {
    for await (const entries of pull(server, options)) {
      lines.push(entries.map(lineOf).join(""));
      hasEveryUser = entries.find(isEnd)?.complete.includes("User") ?? false;
    }
    return { lines, hasEveryUser };
  } catch (error) {
    return { lines, hasEveryUser: false, failure: error as Error };
  }
}
