import { InputError } from "../../../src/platform/errors.js";
import type { Payload, Table, TableOptions } from "../../connector.js";
import { compareHeaders, findHeader, HEADER_SEARCH_ROWS, type Header, type RawRow } from "../find-header.js";
import { TableBuilder } from "../table-builder.js";
import { Archive } from "./archive.js";
import { SheetRows } from "./sheet-rows.js";
import { loadWorkbook, type Sheet, type Workbook } from "./workbook.js";

interface Candidate {
  sheet: Sheet;
  header: Header;
  hasRows: boolean;
}

export async function readWorkbook(payload: Payload, options: TableOptions): Promise<Table> {
  const workbook = await loadWorkbook(await Archive.open(payload));
  const { sheet, header } = await chooseSheet(workbook, options);
  const builder = new TableBuilder(payload.name, header, options);
  const width = header.cells.length;
  const addRow = ({ line, cells }: RawRow): void => {
    if (line <= header.line) return;
    // Cells know their column, so a sheet's rows cannot slip: pad them, and drop notes in the margin.
    while (cells.length < width) cells.push("");
    cells.length = width;
    builder.add(line, cells);
  };
  const reportProgress = (share: number): boolean => {
    options.onProgress?.(Math.round(share * payload.size));
    return builder.isFull;
  };
  await workbook.archive.visit(sheet.path, new SheetRows(workbook, addRow, reportProgress));

  const others = workbook.sheets.filter((other) => other !== sheet && !other.hidden);
  const note = `Not read: ${listNames(others)}. Set sheet in the mapping to read another sheet.`;
  const notes = others.length > 0 && options.sheet === undefined ? [note] : [];
  return builder.finish(`workbook, sheet "${sheet.name}"`, notes);
}

async function chooseSheet(workbook: Workbook, options: TableOptions): Promise<Candidate> {
  const { name } = workbook.archive;
  const candidates: Candidate[] = [];
  for (const sheet of eligibleSheets(workbook, options.sheet)) {
    const rows = await readTopRows(workbook, sheet, (options.headerLine ?? 0) + HEADER_SEARCH_ROWS);
    const header = findHeader(rows, options);
    if (header) candidates.push({ sheet, header, hasRows: rows.some((row) => row.line > header.line) });
  }
  const [best] = candidates.sort(
    (one, other) => compareHeaders(one.header, other.header) || Number(other.hasRows) - Number(one.hasRows),
  );
  if (!best) {
    throw new InputError(
      options.headerLine === undefined
        ? `${name} is empty. Export it again.`
        : `${name}, line ${options.headerLine}: there is no header here. Correct headerLine in the mapping.`,
    );
  }
  // Reading "Leavers" in place of "Staff", or one region of three, would make leavers of the rest.
  const rosters = candidates.filter(
    ({ header, hasRows }) => hasRows && header.known > best.header.known * 0.7,
  );
  if (rosters.length > 1) {
    throw new InputError(
      `${name} has several sheets that could be the roster: ${listNames(rosters.map(({ sheet }) => sheet))}. ` +
        "Set sheet in the mapping to one of them.",
    );
  }
  return best;
}

function eligibleSheets({ archive, sheets }: Workbook, wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets.filter((sheet) => !sheet.hidden);
  const fold = (name: string): string => name.trim().normalize("NFC").toLowerCase();
  const named = sheets.find((sheet) => fold(sheet.name) === fold(wanted));
  if (named) return [named];
  throw new InputError(
    `${archive.name} has no sheet "${wanted}". Set sheet in the mapping to one of ${listNames(sheets)}.`,
  );
}

async function readTopRows(workbook: Workbook, sheet: Sheet, count: number): Promise<RawRow[]> {
  const rows: RawRow[] = [];
  const visitor = new SheetRows(
    workbook,
    (row) => rows.push(row),
    () => rows.length >= count,
  );
  await workbook.archive.visit(sheet.path, visitor);
  return rows.slice(0, count);
}

function listNames(sheets: readonly Sheet[]): string {
  return sheets.map((sheet) => `"${sheet.name}"`).join(", ");
}
