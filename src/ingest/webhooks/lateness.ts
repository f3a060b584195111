import { cleanCell } from "../../../connectors/file/clean-cell.js";
import type { Lateness } from "../../../mappings/records/read-records.js";
import type { StatedRecord } from "../../../mappings/records/schema.js";
import { selectAll, selectOne, type Transaction } from "../../platform/db/database.js";

// Webhooks may arrive in any order, so for each field the record with the latest stamp wins.

export interface Stamped {
  stampedAt: Date;
  data: StatedRecord[];
}

/** Takes the webhooks of one run, the earliest stamp first. */
export async function findLateness(
  tx: Transaction,
  sourceId: number,
  webhooks: Stamped[],
): Promise<Lateness[]> {
  const workerIds = webhooks.flatMap(({ data }) => data.map((record) => keyOf(record)[0]));
  const times = await selectAll<{ key: string[]; at: Date }>(
    tx,
    `select array[worker_id, dated, field] as key, stamped_at as at
     from field_times
     where source_id = $1 and worker_id = any ($2)`,
    [sourceId, workerIds],
  );
  const known = new Map(times.map(({ key, at }) => [JSON.stringify(key), at]));
  const { at: lastFile } = await selectOne<{ at: Date | null }>(
    tx,
    "select max(captured_at) as at from runs where source_id = $1 and kind = 'full' and status = 'published'",
    [sourceId],
  );

  const lateIn = (record: StatedRecord, stampedAt: Date): string[] =>
    fieldsOf(record).filter((field) => {
      const newest = known.get(JSON.stringify([...keyOf(record), field])) ?? stampedAt;
      // A file says how things stand, and nothing of a change that is dated.
      return newest > stampedAt || (!record.effectiveDate && lastFile !== null && lastFile > stampedAt);
    });
  return webhooks.map(({ stampedAt, data }) => ({ late: data.map((record) => lateIn(record, stampedAt)) }));
}

export async function noteStamps(tx: Transaction, sourceId: number, webhooks: Stamped[]): Promise<void> {
  const stamps = webhooks.flatMap(({ stampedAt, data }) =>
    data.flatMap((record) => fieldsOf(record).map((field) => [...keyOf(record), field, stampedAt])),
  );
  await tx.query(
    `insert into field_times (source_id, worker_id, dated, field, stamped_at)
     select $1, stamp ->> 0, stamp ->> 1, stamp ->> 2, max((stamp ->> 3)::timestamptz)
     from json_array_elements($2) as stamp
     group by 2, 3, 4
     on conflict (source_id, worker_id, dated, field)
     do update set stamped_at = greatest(field_times.stamped_at, excluded.stamped_at)`,
    [sourceId, JSON.stringify(stamps)],
  );
}

function keyOf({ id, effectiveDate }: StatedRecord): [workerId: string, dated: string] {
  return [cleanCell(String(id)), cleanCell(String(effectiveDate ?? "").slice(0, 40))];
}

function fieldsOf(record: StatedRecord): string[] {
  return Object.keys(record).filter((field) => field !== "id" && field !== "effectiveDate");
}
