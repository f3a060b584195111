import { InputError } from "../../../src/platform/errors.js";
import type { TableOptions } from "../../connector.js";
import { compareHeaders, findHeader, HEADER_SEARCH_ROWS, type RawRow } from "../find-header.js";
import { MAX_ROW_BYTES, rowTooLong } from "../limits.js";
import { RowParser } from "./row-parser.js";

const DELIMITER_NAMES: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "pipes",
};
const SEP_LINE = /^"?sep=([^\n"])"?[,;\t ]*\n/i;

export interface Dialect {
  delimiter: string;
  header: RawRow;
}

export function describeDelimiter(delimiter: string): string {
  // A NUL could not be stored with the run.
  const shown = delimiter < " " ? JSON.stringify(delimiter) : `"${delimiter}"`;
  return DELIMITER_NAMES[delimiter] ?? `${shown} between cells`;
}

/** The first lines of the text: enough to hold the header. */
export async function readTop(text: AsyncIterable<string>, options: TableOptions): Promise<string> {
  const wanted = (options.headerLine ?? 0) + HEADER_SEARCH_ROWS;
  let top = "";
  for await (const piece of text) {
    top += piece;
    const lineTooMany = [...top.matchAll(/[^\n]+/g)][wanted];
    if (lineTooMany) return top.slice(0, lineTooMany.index);
    if (top.length > 2 * MAX_ROW_BYTES) break;
  }
  return top;
}

/** Tries each delimiter on the top of the file, and takes the one that yields the best header. */
export async function detectDialect(name: string, top: string, options: TableOptions): Promise<Dialect> {
  if (top.trim() === "") throw new InputError(`${name} is empty. Export it again.`);
  const longLine = top.split("\n").findIndex((line) => line.length > MAX_ROW_BYTES);
  if (longLine !== -1) throw rowTooLong(`${name}, line ${longLine + 1}`);

  const stated = options.delimiter ?? SEP_LINE.exec(top)?.[1];
  const body = top.replace(SEP_LINE, "\n");
  const dialects = [];
  for (const delimiter of stated ? [stated] : Object.keys(DELIMITER_NAMES)) {
    const header = findHeader(await parseRows(body, delimiter), options);
    if (header) dialects.push({ delimiter, header });
  }
  const [best] = dialects.sort((one, other) => compareHeaders(one.header, other.header));
  if (best) return best;
  throw new InputError(
    options.headerLine === undefined
      ? `${name} has no header: it is blank, or its first quote is never closed. Export it again.`
      : `${name}, line ${options.headerLine}: there is no header here. Correct headerLine in the mapping.`,
  );
}

async function parseRows(text: string, delimiter: string): Promise<RawRow[]> {
  const rows: RawRow[] = [];
  const parser = new RowParser(delimiter, (row) => rows.push(row));
  parser.feed(text);
  await parser.finish();
  return rows;
}
