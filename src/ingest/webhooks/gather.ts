import { bytesOfPage } from "../../../connectors/pages.js";
import { payloadOf } from "../../../connectors/payload-of.js";
import { MOST_LOOKUPS } from "../../../connectors/webhook.js";
import { parseRecords } from "../../../mappings/records/schema.js";
import { getSource, mappingOf, type Source } from "../../directory/tenants/sources.js";
import { type Database, inTransaction, selectAll, type Transaction } from "../../platform/db/database.js";
import { openKeyring } from "../../platform/keys/keyring.js";
import { openBytes, WEBHOOK_PLACE } from "../../platform/keys/raw-bytes.js";
import { decrypt } from "../../platform/runtime/cipher.js";
import { kindOf } from "../runs/connection.js";
import { storePayload } from "../runs/payloads.js";
import { receivePull } from "../runs/receive.js";
import { createRun, failRun } from "../runs/runs.js";
import { noteSetAside } from "../runs/set-aside.js";
import { HAS_DUE_WEBHOOKS } from "./inbox.js";
import { findLateness, noteStamps } from "./lateness.js";

interface Waiting {
  id: number;
  receivedAt: Date;
  bytes: Buffer;
  eventId: string | null;
  wanted: string[] | null;
}

interface Batch {
  tenantId: number;
  source: Source;
  dryRun: boolean;
  webhooks: Waiting[];
}

const MOST_IN_A_RUN = 1000;
const MOST_BYTES_IN_A_RUN = 16 * 1024 ** 2;

/** The source's next run of webhooks, made from the inbox if need be. Null when all are dealt with. */
export function gatherWebhooks(database: Database, sourceId: number): Promise<number | null> {
  return inTransaction(database, async (tx) => {
    await tx.query("select pg_advisory_xact_lock(hashtext('orgline webhooks'), $1)", [sourceId]);
    const [unfinished] = await selectAll<{ id: number }>(
      tx,
      "select id from runs where source_id = $1 and status = 'received' and trigger = 'webhook' order by id",
      [sourceId],
    );
    if (unfinished) return unfinished.id;

    const batch = await findBatch(tx, sourceId);
    if (!batch) return null;
    const isCue = batch.webhooks[0]?.eventId === null;
    const webhooks = batch.webhooks.filter(({ eventId }) => (eventId === null) === isCue);
    const damaged = isCue ? [] : await findDamaged(tx, webhooks);
    if (damaged.length > 0) return setAsideDamaged(tx, { ...batch, webhooks: damaged });
    const runId = await (isCue ? receiveCued : receiveSent)(tx, { ...batch, webhooks });
    await tx.query(
      `update webhooks
       set run_id = $2, body = case when event_id is null then body end
       where id = any ($1)`,
      [webhooks.map(({ id }) => id), runId],
    );
    return runId;
  });
}

/** One that is due takes along those that were put off. */
async function findBatch(tx: Transaction, sourceId: number): Promise<Batch | undefined> {
  const [due] = await selectAll<{ tenantId: number; name: string }>(
    tx,
    `select tenant_id as "tenantId", name from sources where id = $1 and ${HAS_DUE_WEBHOOKS}`,
    [sourceId],
  );
  if (!due) return undefined;
  const webhooks = await selectAll<Waiting>(
    tx,
    `select id, received_at as "receivedAt", body as bytes, event_id as "eventId", wanted
     from (
       select *, sum(size) over (order by id) - size as bytes_before
       from webhooks, coalesce(length(body), 0) as size
       where source_id = $1 and run_id is null
       order by id
       limit $2
     ) waiting
     where bytes_before < $3
     order by id`,
    [sourceId, MOST_IN_A_RUN, MOST_BYTES_IN_A_RUN],
  );
  const source = await getSource(tx, due.tenantId, due.name);
  return { tenantId: due.tenantId, source, dryRun: source.config?.mode === "dry_run", webhooks };
}

async function findDamaged(tx: Transaction, webhooks: Waiting[]): Promise<Waiting[]> {
  const keys = await openKeyring(tx);
  return webhooks.filter(({ bytes }) => !decrypt(keys.payloads, bytes, WEBHOOK_PLACE));
}

/** A failed run stands for them. Their bytes go, since no erasure could read them either. */
async function setAsideDamaged(
  tx: Transaction,
  { tenantId, source, dryRun, webhooks }: Batch,
): Promise<number> {
  const run = { tenantId, sourceId: source.id, actor: source.name, dryRun, request: {} };
  const runId = await createRun(tx, { ...run, kind: "incremental", delivery: "records", trigger: "webhook" });
  await failRun(tx, runId, "The stored webhooks are damaged. Have them sent again, with new ids.");
  await noteSetAside(tx, runId);
  await tx.query("update webhooks set run_id = $2, body = null where id = any ($1)", [
    webhooks.map(({ id }) => id),
    runId,
  ]);
  return runId;
}

function receiveCued(tx: Transaction, { tenantId, source, dryRun, webhooks }: Batch): Promise<number> {
  const ids = [...new Set(webhooks.flatMap(({ wanted }) => wanted ?? []))];
  // Before a first sync, the few who are named would have no tree to join.
  const isFirst = source.lastRunId === null && !dryRun;
  const isAll = isFirst || ids.length > MOST_LOOKUPS || webhooks.some(({ wanted }) => wanted === null);
  return receivePull(tx, source, {
    tenantId,
    source: source.name,
    actor: source.name,
    dryRun,
    incremental: !isAll,
    trigger: "webhook",
    wanted: isAll ? null : ids,
  });
}

async function receiveSent(tx: Transaction, { tenantId, source, dryRun, webhooks }: Batch): Promise<number> {
  const keys = await openKeyring(tx);
  const stamped = webhooks.map(({ eventId, receivedAt, bytes }) => {
    const body = openBytes(keys, bytes, WEBHOOK_PLACE);
    const { timestamp, data } = parseRecords(body);
    // A sender whose clock is ahead would otherwise shut out all that follows.
    return {
      body,
      eventId,
      data,
      stampedAt: new Date(Math.min(Date.parse(timestamp), receivedAt.getTime())),
    };
  });
  stamped.sort((one, other) => one.stampedAt.getTime() - other.stampedAt.getTime());
  const lateness = await findLateness(tx, source.id, stamped);
  if (!dryRun) await noteStamps(tx, source.id, stamped);

  const pages = stamped.map(({ body, eventId }, index) =>
    bytesOfPage({ kind: "records", path: eventId ?? "", status: 200, body, facts: { ...lateness[index] } }),
  );
  const { label, delivery } = await kindOf(source.config?.kind);
  const isLogIn = delivery === "records";
  const payload = payloadOf(isLogIn ? `${label} log-ins` : "Webhooks", Buffer.concat(pages));
  const { id: payloadId, capturedAt } = await storePayload(tx, tenantId, payload);
  const request = isLogIn && !mappingOf(source).managerBy ? { managerBy: "email" } : {};
  const run = { tenantId, sourceId: source.id, actor: source.name, dryRun, request, payloadId, capturedAt };
  return createRun(tx, { ...run, kind: "incremental", delivery: "records", trigger: "webhook" });
}
