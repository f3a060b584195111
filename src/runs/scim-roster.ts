import type { Payload } from "../../connectors/connector.js";
import { isEnd, isResource, readJournal } from "../../connectors/scim/journal.js";
import { readPulled } from "../../connectors/scim/pull/read-pulled.js";
import { USER } from "../../connectors/scim/resource-types.js";
import type { WorkerRecord } from "../../mappings/record.js";
import type { Roster, RosterRow } from "../../mappings/roster.js";
import { readUsers, type User } from "../../mappings/scim/read-users.js";
import type { Arrival } from "../claims/restate.js";
import { type ClaimHistory, stateAt, withValues } from "../claims/statements.js";
import { selectTuples, type Transaction } from "../db/database.js";
import type { Source } from "../tenants/sources.js";
import { through } from "../time/instant.js";
import type { SourcePolicy } from "../verify/claim.js";
import { groupBy } from "../verify/graph.js";
import { isPushed, type SyncRun } from "./runs.js";

export interface ScimRoster extends Roster {
  /** What a pull says that it may have missed. */
  doubts?: string[];
}

export function scimPolicyOf(run: SyncRun): Partial<SourcePolicy> {
  return { alsoBy: ["handle", "externalId", "userName", "email"], ...(isPushed(run) && { pushed: true }) };
}

/** One row for each user in a journal, as the pull read them or the last push left them. */
export async function readScimRoster(
  tx: Transaction,
  source: Source,
  payload: Payload,
  run: SyncRun,
): Promise<ScimRoster> {
  const users = new Map<string, User>();
  const journal = await readJournal(payload);
  journal.forEach((entry, index) => {
    if (!isResource(entry) || entry.type !== "User") return;
    const resource = isPushed(run) ? entry.resource : readPulled(USER, entry.resource);
    users.set(entry.id, { ...entry, resource, line: index + 1 });
  });
  // An identity provider switches off an account; only HR can say that its holder has left.
  const inactive = source.role === "hris" ? "terminated" : "suspended";
  const roster = await readUsers([...users.values()], run.request, inactive);

  const ids = await fixWorkerIds(tx, source, roster.rows);
  const rows = roster.rows.map(({ line, record }) => ({
    line,
    record: withValues(record, { id: ids.get(record.handle) }),
  }));
  return { ...roster, rows, doubts: journal.find(isEnd)?.notes };
}

/** A user keeps the id that they were first read with, so a new userName makes no leaver and no joiner. */
async function fixWorkerIds(
  tx: Transaction,
  source: Source,
  rows: RosterRow[],
): Promise<Map<string | undefined, string>> {
  const handles = rows.map(({ record }) => record.handle);
  await tx.query(
    `insert into provider_ids (source_id, provider_id, worker_id)
     select $1, provider_id, coalesce(worker_id, provider_id)
     from unnest($2::text[], $3::text[]) as given (provider_id, worker_id)
     on conflict do nothing`,
    [source.id, handles, rows.map(({ record }) => record.id)],
  );
  const ids = await selectTuples<[string, string]>(
    tx,
    "select provider_id, worker_id from provider_ids where source_id = $1 and provider_id = any ($2)",
    [source.id, handles],
  );
  return new Map(ids);
}

/**
 * Several users may give one worker id. The active ones all count, whichever run brought them, so two
 * are a `duplicate_id`. One who is switched off counts only where none is active.
 */
export function withOtherAccounts(
  rows: readonly RosterRow[],
  known: ReadonlyMap<string, ClaimHistory>,
  { dating }: Arrival,
): RosterRow[] {
  let spareLine = rows.reduce((last, { line }) => Math.max(last, line), 0);
  return [...groupBy(rows, ({ record }) => record.id ?? "")].flatMap(([workerId, given]) => {
    const earlier = stateAt(known.get(workerId)?.statements ?? [], through(dating.from))?.records ?? [];
    const others = earlier
      .filter(({ handle }) => given.every(({ record }) => record.handle !== handle))
      .map((record) => ({ line: ++spareLine, record }));
    const active = [...given, ...others].filter(({ record }) => isSwitchedOn(record));
    return active.length > 0 ? active : given.toSorted((a, b) => a.line - b.line).slice(-1);
  });
}

function isSwitchedOn({ status }: WorkerRecord): boolean {
  return status !== "suspended" && status !== "terminated";
}
