import type { RawRow } from "../find-header.js";
import { MAX_COLUMNS, MAX_ROW_BYTES, rowTooLong, tooManyColumns } from "../limits.js";
import { damaged, type XmlVisitor } from "./archive.js";
import { formatNumber } from "./number-format.js";
import { unescapeText, type Workbook } from "./workbook.js";

const LETTER_A = 65;
/** The most that PostgreSQL stores as an integer. */
const LAST_LINE = 2 ** 31 - 1;

/** Turns the XML of a sheet into rows of text. Rows without a value are left out. */
export class SheetRows implements XmlVisitor {
  private line = 0;
  private cells: string[] = [];
  private rowLength = 0;
  private column = -1;
  private attributes: Record<string, string> = {};
  private stored = "";
  private awaitsResult = false;
  private inValue = false;
  private inPhonetics = false;

  constructor(
    private readonly workbook: Workbook,
    private readonly onRow: (row: RawRow) => void,
    readonly afterChunk: (share: number) => boolean,
  ) {}

  open(element: string, attributes: Record<string, string>): void {
    this.inValue = element === "v" || (element === "t" && !this.inPhonetics);
    if (element === "c") {
      this.column = attributes.r ? columnIndex(attributes.r) : this.column + 1;
      this.attributes = attributes;
      this.stored = "";
      this.awaitsResult = false;
    } else if (element === "row") {
      this.line = Number(attributes.r) || this.line + 1;
      if (!isLine(this.line)) throw damaged(this.workbook.archive.name);
      this.cells = [];
      this.rowLength = 0;
      this.column = -1;
    } else if (element === "f") {
      this.awaitsResult = this.attributes.t !== "str";
    } else if (element === "rPh") {
      this.inPhonetics = true;
    }
  }

  text(text: string): void {
    if (!this.inValue) return;
    this.stored += text;
    this.refuseLongRow(this.stored.length);
  }

  close(element: string): void {
    this.inValue = false;
    if (element === "c") this.addCell(this.cellText());
    else if (element === "rPh") this.inPhonetics = false;
    else if (element === "row" && this.cells.length > 0) this.onRow({ line: this.line, cells: this.cells });
  }

  private addCell(text: string): void {
    if (text === "") return;
    if (this.column < 0) throw damaged(this.workbook.archive.name);
    if (this.column >= MAX_COLUMNS) throw tooManyColumns(this.workbook.archive.name, this.line);
    this.refuseLongRow(text.length);
    this.rowLength += text.length;
    this.workbook.archive.countCellText(text.length);
    while (this.cells.length < this.column) this.cells.push("");
    this.cells[this.column] = text;
  }

  private cellText(): string {
    // A formula that was never calculated is unknown, which is not the same as blank.
    if (this.stored === "") return this.awaitsResult ? "#VALUE!" : "";
    const { archive, strings, formats, from1904 } = this.workbook;
    switch (this.attributes.t ?? "n") {
      case "n":
        return formatNumber(this.stored, formats[Number(this.attributes.s ?? 0)], from1904);
      case "b":
        return ["1", "true"].includes(this.stored) ? "TRUE" : "FALSE";
      case "s": {
        const text = strings[Number(this.stored)];
        if (text === undefined) throw damaged(archive.name);
        return text;
      }
      default:
        return unescapeText(this.stored);
    }
  }

  private refuseLongRow(addedLength: number): void {
    if (this.rowLength + addedLength <= MAX_ROW_BYTES) return;
    throw rowTooLong(`${this.workbook.archive.name}, line ${this.line}`);
  }
}

function isLine(line: number): boolean {
  return Number.isInteger(line) && line >= 1 && line <= LAST_LINE;
}

/** `A1` is in column 0, and `AB7` in column 27. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let index = 0; reference.charCodeAt(index) >= LETTER_A; index++) {
    number = number * 26 + reference.charCodeAt(index) - LETTER_A + 1;
  }
  return number - 1;
}
