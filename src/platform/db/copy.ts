import { pipeline } from "node:stream/promises";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { type Cell, type Encoder, encoderOf, HEADER, roomFor, TRAILER, writeCells } from "./binary-rows.js";
import { selectTuples, type Transaction } from "./database.js";

export interface CopyTarget {
  table: string;
  /** The columns that have one value in all rows. */
  shared: Record<string, Cell>;
  columns: readonly string[];
}

const BATCH_BYTES = 1 << 17;

/**
 * Streams rows into a table, so that Node prepares one batch while PostgreSQL writes the last. The
 * format is binary, because parsing times and ids from text took a quarter of PostgreSQL's work.
 */
export async function copyRows<T>(
  tx: Transaction,
  { table, shared, columns }: CopyTarget,
  items: Iterable<T>,
  cellsOf: (item: T) => Cell[],
): Promise<void> {
  const names = [...Object.keys(shared), ...columns];
  const encoders = await encodersOf(tx, table, names);
  const rowStart = startOfRows(Object.values(shared), encoders);
  const ownEncoders = encoders.slice(-columns.length);

  function* batches(): Generator<Buffer> {
    let batch = HEADER;
    let at = HEADER.length;
    for (const item of items) {
      const cells = cellsOf(item);
      const room = rowStart.length + roomFor(cells);
      if (at + room > batch.length) {
        yield batch.subarray(0, at);
        batch = Buffer.allocUnsafe(Math.max(room, BATCH_BYTES));
        at = 0;
      }
      batch.set(rowStart, at);
      at = writeCells(batch, at + rowStart.length, cells, ownEncoders);
    }
    yield batch.subarray(0, at);
    yield TRAILER;
  }

  const statement = `copy ${table} (${names.join(", ")}) from stdin (format binary)`;
  await pipeline(batches, tx.query(copyFrom(statement)));
}

/**
 * The one `bytea` that a query gives, if it gives a row. A plain query would bring it as hexadecimal,
 * at five times the cost. COPY takes no parameters.
 */
export async function copyBytesOut(tx: Transaction, query: string): Promise<Buffer | undefined> {
  const pieces: Buffer[] = await tx.query(copyTo(`copy (${query}) to stdout (format binary)`)).toArray();
  const row = Buffer.concat(pieces).subarray(HEADER.length, -TRAILER.length);
  const countAndLength = 6;
  return row.length > 0 ? row.subarray(countAndLength) : undefined;
}

async function encodersOf(tx: Transaction, table: string, columns: string[]): Promise<Encoder[]> {
  const sql = "select attname, atttypid::regtype::text from pg_attribute where attrelid = $1::regclass";
  const types = new Map(await selectTuples<[string, string]>(tx, sql, [table]));
  return columns.map((column) => encoderOf(types.get(column)));
}

/** The count of a row's cells, and then those that all rows share. */
function startOfRows(shared: Cell[], encoders: Encoder[]): Buffer {
  const start = Buffer.alloc(2 + roomFor(shared));
  const at = start.writeInt16BE(encoders.length);
  return start.subarray(0, writeCells(start, at, shared, encoders.slice(0, shared.length)));
}
