import { InputError } from "../../src/platform/errors.js";
import type { Column, Table, TableOptions } from "../connector.js";
import { cleanCell, columnCleaner } from "./clean-cell.js";
import type { RawRow } from "./find-header.js";
import {
  MAX_COLUMNS,
  MAX_HELD_BYTES,
  MAX_ROWS,
  tooLargeForMemory,
  tooManyColumns,
  tooManyRows,
} from "./limits.js";

const FOOTER_START =
  /^((grand |sub)?totals?\b|(row|record|head) ?count\b|\(?\d+ (rows?|records?)\b|# |[-=_*`]{3})/i;
const FIGURE_OR_RULE = /^[-=_*+\d.,%\s]*$/;
const SKIPPED_LINES_SHOWN = 5;
/** A pointer, in an array that grows by half when it is full. */
const CELL_BYTES = 12;

/** Gathers the rows below a header into columns, and leaves out those that are not data. */
export class TableBuilder {
  private readonly kept: (Column & { index: number; clean(cell: string): string })[];
  /** The header's cell count without the blank ones at its end. */
  private readonly namedWidth: number;
  private readonly lines: number[] = [];
  private readonly widths: number[] = [];
  /** The cells of each row that is not as wide as the header, as JSON: in some files that is every row. */
  private readonly oddRows = new Map<number, string>();
  /** Only those that are shown. */
  private readonly skippedLines: number[] = [];
  private skippedCount = 0;
  /** A short row takes as much room as a full one. */
  private readonly rowsThatFit: number;

  constructor(
    private readonly name: string,
    private readonly header: RawRow,
    private readonly options: TableOptions,
  ) {
    if (header.cells.length > MAX_COLUMNS) throw tooManyColumns(name, header.line);
    this.namedWidth = header.cells.findLastIndex((cell) => cell !== "") + 1;
    this.kept = header.cells
      .map((text, index) => ({ header: text, index, cells: [], clean: columnCleaner() }))
      .filter((column) => column.header !== "" && options.keeps(column.header));
    this.rowsThatFit = MAX_HELD_BYTES / (CELL_BYTES * this.kept.length);
  }

  add(line: number, cells: readonly string[]): void {
    if (cells.length > MAX_COLUMNS) throw tooManyColumns(this.name, line);
    const first = cells.findIndex(isFilled);
    if (first === -1) return;
    if (this.isDecoration(cells, first)) {
      if (++this.skippedCount <= SKIPPED_LINES_SHOWN) this.skippedLines.push(line);
      return;
    }
    if (this.lines.length === MAX_ROWS) throw tooManyRows(this.name);
    if (this.lines.length > this.rowsThatFit) throw tooLargeForMemory(this.name);

    if (cells.length !== this.header.cells.length) this.oddRows.set(this.lines.length, JSON.stringify(cells));
    this.lines.push(line);
    this.widths.push(cells.length);
    for (const column of this.kept) column.cells.push(column.clean(cells[column.index] ?? ""));
  }

  /** The line on which the latest row of data starts. */
  get lastLine(): number | undefined {
    return this.lines.at(-1);
  }

  /** It has all the rows that a sample asks for. */
  get isFull(): boolean {
    return this.lines.length >= (this.options.mostRows ?? Number.POSITIVE_INFINITY);
  }

  get isLastRowShort(): boolean {
    return (this.widths.at(-1) ?? 0) < this.namedWidth;
  }

  finish(format: string, notes: readonly string[] = []): Table {
    if (this.lines.length === 0) {
      throw new InputError(
        `${this.name} has a header on line ${this.header.line} and no rows below it. Export it again.`,
      );
    }
    return {
      name: this.name,
      format,
      headerLine: this.header.line,
      headers: this.header.cells.filter((cell) => cell !== ""),
      columns: this.kept.map(({ header, cells }) => ({ header, cells })),
      lines: this.lines,
      misaligned: this.findMisaligned(),
      notes: [...notes, ...this.describeSkipped()],
    };
  }

  /** Totals, rules, comments, and the header said again on a new page or in other words. */
  private isDecoration(cells: readonly string[], first: number): boolean {
    const opening = cleanCell(cells[first] ?? "");
    if (FOOTER_START.test(opening)) return cells.slice(first + 1).every((cell) => FIGURE_OR_RULE.test(cell));
    if (opening === this.header.cells[first]) {
      if (cells.every((cell, index) => cleanCell(cell) === (this.header.cells[index] ?? ""))) return true;
    }
    return this.lines.length === 0 && this.restatesHeader(cells);
  }

  private restatesHeader(cells: readonly string[]): boolean {
    const restated = this.header.cells.filter((header, index) => {
      const meaning = this.options.meaningOf(header);
      return meaning !== undefined && meaning === this.options.meaningOf(cleanCell(cells[index] ?? ""));
    });
    return restated.length >= 3;
  }

  /**
   * Blank cells past the header are harmless when most rows have them. In one row alone they are
   * the trace of an unquoted delimiter that pushed every later cell along.
   */
  private findMisaligned(): Map<number, string[]> {
    const width = this.header.cells.length;
    const rowsOfWidth = new Uint32Array(MAX_COLUMNS + 1);
    for (const count of this.widths) rowsOfWidth[count] = (rowsOfWidth[count] ?? 0) + 1;
    const usualWidth = rowsOfWidth.findIndex((rows) => rows > this.widths.length / 2);

    const misaligned = new Map<number, string[]>();
    for (const [row, text] of this.oddRows) {
      const cells: string[] = JSON.parse(text);
      const isLong =
        cells.length > width && (cells.length !== usualWidth || cells.slice(width).some(isFilled));
      if (isLong || cells.length < this.namedWidth) misaligned.set(row, cells.map(cleanCell));
    }
    return misaligned;
  }

  private describeSkipped(): string[] {
    const count = this.skippedCount;
    if (count === 0) return [];
    const shown = this.skippedLines.join(", ");
    const more = count > SKIPPED_LINES_SHOWN ? ` and ${count - SKIPPED_LINES_SHOWN} more` : "";
    return [
      `Skipped as a total, rule, comment or repeated header: line${count > 1 ? "s" : ""} ${shown}${more}.`,
    ];
  }
}

function isFilled(cell: string): boolean {
  return cell !== "" && cleanCell(cell) !== "";
}
