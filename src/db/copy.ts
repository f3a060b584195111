import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import type { Transaction } from "./database.js";

export type Cell = string | number | boolean | null | undefined;

export interface CopyTarget {
  table: string;
  /** The columns that have one value in all rows. */
  shared: Record<string, Cell>;
  columns: readonly string[];
}

const BATCH_CHARACTERS = 1 << 17;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Streams rows into a table, so that Node prepares one batch while PostgreSQL writes the last. */
export async function copyRows<T>(
  tx: Transaction,
  { table, shared, columns }: CopyTarget,
  items: readonly T[],
  cellsOf: (item: T) => Cell[],
): Promise<void> {
  if (items.length === 0) return;
  const lineStart = Object.values(shared).map(encode).join("\t");

  function* batches(): Generator<string> {
    let batch = "";
    for (const item of items) {
      batch += `${lineStart}\t${cellsOf(item).map(encode).join("\t")}\n`;
      if (batch.length < BATCH_CHARACTERS) continue;
      yield batch;
      batch = "";
    }
    if (batch) yield batch;
  }

  const statement = `copy ${table} (${[...Object.keys(shared), ...columns].join(", ")}) from stdin`;
  await pipeline(batches, tx.query(copyFrom(statement)));
}

function encode(cell: Cell): string {
  if (cell === null || cell === undefined) return "\\N";
  if (typeof cell !== "string") return String(cell);
  return SPECIAL.test(cell)
    ? cell.replace(new RegExp(SPECIAL, "g"), (found) => ESCAPES[found] ?? found)
    : cell;
}
