import { isResource, journalOf, type ResourceEntry } from "../../connectors/scim/journal.js";
import { endsAccess } from "../../mappings/scim/cells.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectOne,
  type Transaction,
} from "../db/database.js";
import { InputError } from "../errors.js";
import { ensureFeedSource, getSource, type Source } from "../tenants/sources.js";
import { ensureTenant } from "../tenants/tenants.js";
import { storePayload } from "./payloads.js";
import { createRun } from "./runs.js";

const MOST_PUSHES_IN_A_RUN = 20_000;

/** A complete file would make leavers of all who were pushed, so a source takes one or the other. */
export async function ensurePushSource(database: Database, tenant: string, name: string): Promise<number> {
  const { id, config } = await ensureFeedSource(database, (await ensureTenant(database, tenant)).id, name);
  if (config?.url) {
    throw new InputError(
      `The source "${name}" is pulled from its url. Give the provider a source of its own.`,
    );
  }
  const files = await selectAll(
    database,
    "select from runs where source_id = $1 and delivery = 'file' and not dry_run limit 1",
    [id],
  );
  if (files.length === 0 && !config?.path) return id;
  throw new InputError(`The source "${name}" takes files. Give the provider a source of its own.`);
}

export async function refusePushSource(db: Queryable, { id, name }: Source): Promise<void> {
  const tokens = await selectAll(db, "select from tokens where source_id = $1 limit 1", [id]);
  if (tokens.length === 0) return;
  throw new InputError(
    `A SCIM provider pushes to the source "${name}". Use another source for a file or a pull.`,
  );
}

/** Those with pushes that no run has yet, or with such a run that has not ended. */
export async function listPushedSources(database: Database): Promise<number[]> {
  const sources = await selectAll<{ id: number }>(
    database,
    `select id
     from sources
     where exists (select from pushes where source_id = sources.id)
     union
     select source_id
     from runs
     where status = 'received' and delivery in ('push', 'removal') and replay_of is null`,
  );
  return sources.map(({ id }) => id);
}

/** The source's next run of pushes, made from the outbox if need be. Null when all are dealt with. */
export function receivePushes(database: Database, sourceId: number): Promise<number | null> {
  return inTransaction(database, async (tx) => {
    await tx.query("select pg_advisory_xact_lock(hashtext('orgline pushes'), $1)", [sourceId]);
    const waiting = await findWaitingRun(tx, sourceId);
    if (waiting !== null) return waiting;

    const lines = await takeOutbox(tx, sourceId);
    const entries: ResourceEntry[] = lines.map((line) => JSON.parse(line)).filter(isResource);
    const latest = new Map(entries.map((entry) => [entry.id, entry]));
    const isRemoval = (at: number): boolean => endsAccess(latest.get(entries[at]?.id ?? "") as ResourceEntry);
    // Removals first, so that a new account takes over from the old one that it replaces.
    await createPushRun(
      tx,
      sourceId,
      "removal",
      lines.filter((_, at) => isRemoval(at)),
    );
    await createPushRun(
      tx,
      sourceId,
      "push",
      lines.filter((_, at) => !isRemoval(at)),
    );
    return findWaitingRun(tx, sourceId);
  });
}

async function findWaitingRun(tx: Transaction, sourceId: number): Promise<number | null> {
  const { id } = await selectOne<{ id: number | null }>(
    tx,
    `select min(id) as id
     from runs
     where source_id = $1 and status = 'received' and delivery in ('push', 'removal') and replay_of is null`,
    [sourceId],
  );
  return id;
}

async function takeOutbox(tx: Transaction, sourceId: number): Promise<string[]> {
  const pushes = await selectAll<{ line: string }>(
    tx,
    `with taken as (
       delete from pushes
       where id in (select id from pushes where source_id = $1 order by id limit $2)
       returning id, line
     )
     select line from taken order by id`,
    [sourceId, MOST_PUSHES_IN_A_RUN],
  );
  return pushes.map(({ line }) => line);
}

async function createPushRun(
  tx: Transaction,
  sourceId: number,
  delivery: "push" | "removal",
  lines: string[],
): Promise<void> {
  if (lines.length === 0) return;
  const { tenantId, name } = await selectOne<{ tenantId: number; name: string }>(
    tx,
    'select tenant_id as "tenantId", name from sources where id = $1',
    [sourceId],
  );
  const request = (await getSource(tx, tenantId, name)).config?.mapping ?? {};
  const { id: payloadId, capturedAt } = await storePayload(tx, tenantId, journalOf("SCIM pushes", lines));
  const run = { tenantId, sourceId, actor: name, dryRun: false, request, payloadId, capturedAt };
  await createRun(tx, { ...run, kind: "incremental", delivery });
}
