import type { Table } from "./connector.js";
import { cleanCell, columnCleaner } from "./file/clean-cell.js";

/** For rows that came in no file. Each is blank under the headers that it lacks, and its line is its place. */
export function tableOf(name: string, format: string, rows: readonly Record<string, string>[]): Table {
  const headers = new Set<string>();
  for (const row of rows) for (const header in row) headers.add(header);
  const columns = [...headers].map((header) => {
    const clean = columnCleaner();
    return {
      header: cleanCell(header),
      cells: rows.map((row) => (typeof row[header] === "string" ? clean(row[header]) : "")),
    };
  });
  const lines = rows.map((_, index) => index + 1);
  return {
    name,
    format,
    headerLine: 1,
    headers: columns.map(({ header }) => header),
    columns,
    lines,
    misaligned: new Map(),
    notes: [],
  };
}
