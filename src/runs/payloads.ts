import { createHash } from "node:crypto";
import type { Payload } from "../../connectors/connector.js";
import { copyBytesOut } from "../db/copy.js";
import { selectAll, selectOne, type Transaction } from "../db/database.js";

export interface StoredPayload extends Payload {
  id: number;
  sha256: string;
  capturedAt: Date;
}

/** Stores the bytes as they are, with their checksum. They count as captured now, unless a time is given. */
export async function storePayload(
  tx: Transaction,
  tenantId: number,
  payload: Payload,
  capturedAt?: Date,
): Promise<{ id: number; capturedAt: Date }> {
  const stored = await selectOne<{ id: number; capturedAt: Date }>(
    tx,
    `select nextval(pg_get_serial_sequence('payloads', 'id')) as id,
            coalesce($1, date_trunc('milliseconds', clock_timestamp())) as "capturedAt"`,
    [capturedAt],
  );
  const checksum = createHash("sha256");
  let size = 0;
  let position = 0;
  for await (const bytes of payload.open()) {
    checksum.update(bytes);
    size += bytes.length;
    await tx.query("insert into payload_chunks values ($1, $2, $3)", [stored.id, position++, bytes]);
  }
  await tx.query(
    `insert into payloads (id, tenant_id, name, size, sha256, captured_at)
     overriding system value
     values ($1, $2, $3, $4, $5, $6)`,
    [stored.id, tenantId, payload.name, size, checksum.digest("hex"), stored.capturedAt],
  );
  return stored;
}

export async function getPayload(tx: Transaction, id: number): Promise<StoredPayload> {
  const details = await selectOne<Omit<StoredPayload, "open">>(
    tx,
    'select id, name, size, sha256, captured_at as "capturedAt" from payloads where id = $1',
    [id],
  );
  return { ...details, open: () => readChunks(tx, details.id) };
}

async function* readChunks(tx: Transaction, payloadId: number): AsyncGenerator<Buffer> {
  for (let position = 0; ; position += 1) {
    const chunk = await copyBytesOut(
      tx,
      `select bytes from payload_chunks where payload_id = ${payloadId} and position = ${position}`,
    );
    if (!chunk) return;
    yield chunk;
  }
}

/** Reads every payload of the tenant back, and gives those that no longer match their checksum. */
export async function findDamagedPayloads(tx: Transaction, tenantId: number): Promise<StoredPayload[]> {
  const damaged: StoredPayload[] = [];
  const sql = "select id from payloads where tenant_id = $1";
  for (const { id } of await selectAll<{ id: number }>(tx, sql, [tenantId])) {
    const payload = await getPayload(tx, id);
    const checksum = createHash("sha256");
    for await (const bytes of payload.open()) checksum.update(bytes);
    if (checksum.digest("hex") !== payload.sha256) damaged.push(payload);
  }
  return damaged;
}
