import { finished } from "node:stream/promises";
import { Parser } from "csv-parse";

export interface ParsedRow {
  cells: string[];
  /** Counted from the first line given to the parser. */
  line: number;
  lineCount: number;
  bytes: number;
}

/**
 * csv-parse, handing each row straight to a callback with its place in the file. Its own `info`
 * and `on_record` options copy a dozen counters for every row, and the stream queues each one.
 */
export class RowParser extends Parser {
  private bytesWritten = 0;
  private readonly lastRow = { endLine: 0, endByte: 0, emptyLines: 0 };

  constructor(
    delimiter: string,
    private readonly onRow: (row: ParsedRow) => void,
  ) {
    super({
      delimiter,
      record_delimiter: "\n",
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
    });
  }

  /** The line on which the row being read starts. */
  get currentLine(): number {
    return this.lastRow.endLine + this.emptyLinesSinceRow + 1;
  }

  /** Roughly how much of the row being read has arrived. */
  get pendingBytes(): number {
    return this.bytesWritten - this.lastRow.endByte - this.emptyLinesSinceRow;
  }

  private get emptyLinesSinceRow(): number {
    return this.info.empty_lines - this.lastRow.emptyLines;
  }

  /** Parses text whose lines end in `\n`. Rows reach the callback before this returns. */
  feed(text: string): void {
    const bytes = Buffer.from(text);
    this.bytesWritten += bytes.length;
    this.write(bytes);
  }

  /** Delivers the last row. Resolves to false when the text ended inside quotes. */
  async finish(): Promise<boolean> {
    try {
      await finished(this.end().resume());
      return true;
    } catch (error) {
      if ((error as { code?: string }).code === "CSV_QUOTE_NOT_CLOSED") return false;
      throw error;
    }
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    const line = this.currentLine;
    const bytes = this.info.bytes - this.lastRow.endByte - this.emptyLinesSinceRow;
    this.lastRow.endLine = this.info.lines;
    this.lastRow.endByte = this.info.bytes;
    this.lastRow.emptyLines = this.info.empty_lines;
    // Each row passes for the first: csv-parse builds an error for any of another width, which is slow.
    (this.info as { records: number }).records = 0;
    this.onRow({ cells, line, lineCount: this.info.lines - line + 1, bytes });
    return true;
  }
}
