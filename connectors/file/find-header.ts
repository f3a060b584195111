import type { TableOptions } from "../connector.js";
import { cleanCell } from "./clean-cell.js";
import { MAX_COLUMNS } from "./limits.js";

/** How many rows from the top may be the header, unless `headerLine` names it. */
export const HEADER_SEARCH_ROWS = 50;

export interface RawRow {
  line: number;
  cells: string[];
}

export interface Header extends RawRow {
  /** How many different things its cells stand for. */
  known: number;
  filled: number;
}

/** Picks the header from the top rows of a file, passing over titles and report parameters. */
export function findHeader(rows: readonly RawRow[], options: TableOptions): Header | undefined {
  const candidates = rows.map((row) => judge(row, options)).filter((row) => row.filled > 0);
  if (options.headerLine !== undefined) return candidates.find((row) => row.line === options.headerLine);

  const mostKnown = Math.max(...candidates.map((row) => row.known));
  const widest = Math.max(...candidates.map((row) => row.filled));
  // One known word proves little: it may be a job title such as "Manager" in a row of data.
  if (mostKnown < 2) return candidates.find((row) => row.filled > widest / 2);
  // The first of two header rows wins, even when the labels below it are a little better known.
  return candidates.find((row) => row.known > mostKnown * 0.7);
}

/** Orders the headers that different delimiters or sheets yield, best first. */
export function compareHeaders(first: Header, second: Header): number {
  return second.known - first.known || second.filled - first.filled;
}

function judge(row: RawRow, options: TableOptions): Header {
  const cells = row.cells.slice(0, MAX_COLUMNS + 1).map((cell) => cleanCell(cell).replace(/\s+/g, " "));
  const filled = cells.filter((cell) => cell !== "");
  const meanings = new Set(filled.map((cell) => options.meaningOf(cell)));
  meanings.delete(undefined);
  return { line: row.line, cells, known: meanings.size, filled: filled.length };
}
