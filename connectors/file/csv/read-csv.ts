import iconv from "iconv-lite";
import { InputError } from "../../../src/platform/errors.js";
import type { Payload, Table, TableOptions } from "../../connector.js";
import { cutInRow } from "../cut-off.js";
import { refuseOtherText } from "../file-kind.js";
import { MAX_ROW_BYTES, MAX_ROWS, rowTooLong, tooManyRows } from "../limits.js";
import { TableBuilder } from "../table-builder.js";
import { decodeText } from "./decode.js";
import { type Dialect, describeDelimiter, detectDialect, readTop } from "./dialect.js";
import { encodingOf, requireKnownEncoding } from "./encodings.js";
import { type ParsedRow, RowParser } from "./row-parser.js";
import { refuseUtf8Under } from "./wrong-encoding.js";

const LINE_FEED = 10;
const QUOTE = 34;

/** `head` is the payload's first few kilobytes. */
export async function readCsv(payload: Payload, head: Buffer, options: TableOptions): Promise<Table> {
  const { name } = payload;
  requireKnownEncoding(name, options.encoding);
  const encoding = encodingOf(head, options.encoding);
  refuseOtherText(name, iconv.decode(head, encoding as iconv.Encoding));
  await refuseUtf8Under(encoding, payload, head);

  const dialect = await detectDialect(name, await readTop(decodeText(payload, encoding), options), options);
  const builder = new TableBuilder(name, dialect.header, options);
  if (!options.mostRows && payload.size > MAX_ROWS * dialect.header.cells.length) {
    await refuseTooManyRows(name, decodeText(payload, encoding), dialect.header.line);
  }
  const endsUnder = await readRows(name, decodeText(payload, encoding, options.onProgress), dialect, builder);
  const format = `CSV, ${encoding}, ${describeDelimiter(dialect.delimiter)}`;
  return { ...builder.finish(format, []), endsUnder };
}

/** Resolves to the header above the last cell, when the file ends in that cell. */
async function readRows(
  name: string,
  text: AsyncIterable<string>,
  dialect: Dialect,
  builder: TableBuilder,
): Promise<string | undefined> {
  const linesAbove = dialect.header.line - 1;
  let lastLine = 0;
  const parser = new RowParser(dialect.delimiter, (row) => {
    lastLine = row.line + linesAbove;
    if (row.bytes > MAX_ROW_BYTES) throw rowTooLong(`${name}, line ${lastLine}`);
    if (row.lineCount > 1 && swallowsRows(row, dialect)) throw unclosedQuote(name, lastLine);
    if (row.line > 1) builder.add(lastLine, row.cells);
  });

  let endsWithLineEnd = false;
  for await (const piece of skipLines(text, linesAbove)) {
    parser.feed(piece);
    if (builder.isFull) return undefined;
    endsWithLineEnd = piece.endsWith("\n");
    if (parser.pendingBytes > 2 * MAX_ROW_BYTES) {
      throw rowTooLong(`${name}, line ${parser.currentLine + linesAbove}`);
    }
  }
  if (!(await parser.finish())) throw unclosedQuote(name, parser.currentLine + linesAbove);
  if (endsWithLineEnd || builder.lastLine !== lastLine) return undefined;
  if (builder.isLastRowShort) throw cutInRow(name, lastLine);
  return dialect.header.cells.at(-1);
}

/** A stray quote runs on to the next quote in the file, and the people in between would seem to have left. */
function swallowsRows({ cells }: ParsedRow, { delimiter, header }: Dialect): boolean {
  const width = header.cells.findLastIndex((cell) => cell !== "") + 1;
  if (cells.length < width || cells.slice(header.cells.length).some((cell) => cell !== "")) return true;
  return cells.some((cell) => {
    if (!cell.includes("\n") || cell.split(delimiter).length < width) return false;
    // The parser leaves the opening quote on a cell whose closing quote has text after it.
    const closesBadly = cell.startsWith('"') && !/"[ \t]+$/.test(cell);
    const innerLines = cell.split("\n").slice(1, -1);
    return closesBadly || (width > 3 && innerLines.some((line) => line.split(delimiter).length === width));
  });
}

function unclosedQuote(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}: a quote opens in this row and is not closed where its cell ends. ` +
      "If the file was cut off, export it again; otherwise remove or close the quote.",
  );
}

async function* skipLines(text: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let remaining = count;
  for await (const piece of text) {
    let start = 0;
    while (remaining > 0) {
      start = piece.indexOf("\n", start) + 1;
      if (start === 0) break;
      remaining--;
    }
    if (remaining === 0 && start < piece.length) yield piece.slice(start);
  }
}

/** Counts rows without parsing them, so that an oversized file is refused before it fills memory. */
async function refuseTooManyRows(
  name: string,
  text: AsyncIterable<string>,
  headerLine: number,
): Promise<void> {
  let rows = 0;
  let lengthSinceRow = 0;
  let isQuoted = false;
  let previous = LINE_FEED;
  for await (const piece of skipLines(text, headerLine)) {
    const rowsBefore = rows;
    for (let index = 0; index < piece.length; index++) {
      const code = piece.charCodeAt(index);
      if (previous === LINE_FEED && code !== LINE_FEED && !isQuoted) rows++;
      if (code === QUOTE) isQuoted = !isQuoted;
      previous = code;
    }
    if (rows > MAX_ROWS) throw tooManyRows(name);
    lengthSinceRow = rows === rowsBefore ? lengthSinceRow + piece.length : 0;
    // An endless row is the parser's to refuse, since it knows the line.
    if (lengthSinceRow > MAX_ROW_BYTES) return;
  }
}
