import { parse } from "csv-parse/sync";
import { type ParsedRow, parserOptions, RowParser } from "./row-parser.js";

/** Far below the limit on a row, which only `RowParser` counts exactly. */
const LONGEST_SIMPLE_LINE = 16_384;

/**
 * Reads rows as `RowParser` does, at a third of the cost. csv-parse walks every byte, so as long as
 * each line is a whole row, it gets only the lines with a quote; the others are split at the delimiter.
 */
export class RowReader {
  private linesRead = 0;
  private unfinishedLine = "";
  /** Takes over for good where a row is not one line, and for a last line with no end. */
  private parser: RowParser | undefined;

  constructor(
    private readonly delimiter: string,
    private readonly onRow: (row: ParsedRow) => void,
  ) {}

  get currentLine(): number {
    return this.linesRead + (this.parser?.currentLine ?? 1);
  }

  get pendingBytes(): number {
    return this.parser?.pendingBytes ?? this.unfinishedLine.length;
  }

  feed(text: string): void {
    if (this.parser) this.parser.feed(text);
    else if (!this.readSimpleLines(text)) this.handOver().feed(text);
  }

  finish(): Promise<boolean> {
    return (this.parser ?? this.handOver()).finish();
  }

  private readSimpleLines(text: string): boolean {
    const lines = (this.unfinishedLine + text).split("\n");
    if (lines.some((line) => line.length > LONGEST_SIMPLE_LINE)) return false;
    const unfinishedLine = lines.pop() ?? "";
    const quotedRows = parseEachAsOneRow(lines.filter(hasQuote), this.delimiter)?.reverse();
    if (!quotedRows) return false;

    this.unfinishedLine = unfinishedLine;
    for (const line of lines) {
      this.linesRead += 1;
      if (line === "") continue;
      const cells = hasQuote(line) ? (quotedRows.pop() as string[]) : line.split(this.delimiter);
      this.onRow({ cells, line: this.linesRead, lineCount: 1, bytes: line.length });
    }
    return true;
  }

  private handOver(): RowParser {
    this.parser = new RowParser(this.delimiter, (row) =>
      this.onRow({ ...row, line: this.linesRead + row.line }),
    );
    this.parser.feed(this.unfinishedLine);
    return this.parser;
  }
}

function hasQuote(line: string): boolean {
  return line.includes('"');
}

function parseEachAsOneRow(lines: string[], delimiter: string): string[][] | undefined {
  try {
    const rows = parse(lines.join("\n"), parserOptions(delimiter));
    return rows.length === lines.length ? rows : undefined;
  } catch {
    // A quote is still open. `RowParser` will find where it closes, or say where it opened.
    return undefined;
  }
}
