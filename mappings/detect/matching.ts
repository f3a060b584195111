import type { Column } from "../../connectors/connector.js";
import { isNoManagerMarker, looseKey } from "../references.js";
import { tidyId } from "../values/ids.js";
import type { FieldColumns } from "./context.js";

/** From this share of matched references on, a column is taken to be what they name. */
export const CONVINCING_SHARE = 0.5;

/** The distinct people whom a manager column names, as keys for loose matching. */
export function referenceKeys(manager: Column, noManager: readonly string[] | undefined): Set<string> {
  const references = [...new Set(manager.cells)].map(tidyId);
  return new Set(references.filter((cell) => !isNoManagerMarker(cell, noManager)).map(looseKey));
}

/** The share of the references that some cell of the target matches. */
export function matchedShare(references: ReadonlySet<string>, target: Column): number {
  const matched = new Set<string>();
  for (const cell of target.cells) {
    const key = looseKey(tidyId(cell));
    if (references.has(key)) matched.add(key);
  }
  return references.size === 0 ? 0 : matched.size / references.size;
}

export function countDistinct({ cells }: Column): number {
  return new Set(cells).size;
}

/** Whether a column tells nearly every row from the others, or every worker where ids repeat. */
export function isKeyLike(column: Column, workerCount = column.cells.length): boolean {
  return countDistinct(column) >= workerCount * 0.9;
}

/** The columns that tell apart the rows of each date in a job history, those with the most values first. */
export function historyKeys(columns: readonly Column[], effectiveDate: Column): Column[] {
  const withDates = ({ header, cells }: Column): Column => ({
    header,
    cells: cells.map((cell, row) => `${cell}\n${effectiveDate.cells[row]}`),
  });
  return columns
    .filter((column) => column !== effectiveDate && isKeyLike(withDates(column)))
    .map((column) => ({ column, count: countDistinct(column) }))
    .sort((one, other) => other.count - one.count)
    .map(({ column }) => column);
}

/** `Ruiz, Ana` as `Ana Ruiz`. */
function givenNameFirst(name: string): string {
  return name.replace(/^([^,]+), ?([^,]+)$/, "$2 $1");
}

export function joinName(given: string | undefined, family: string | undefined): string | undefined {
  return given && family ? `${given} ${family}` : given || family;
}

/** The full names of a file, made from their parts when it has no column for them. */
export function fullNames({ name, givenName, familyName }: FieldColumns): Column | undefined {
  if (name || !givenName || !familyName) return name;
  const cells = givenName.cells.map((given, row) => joinName(given, familyName.cells[row]) ?? "");
  return { header: "name", cells };
}

/** Rewrites `Ruiz, Ana` in a manager column, unless that is how the file writes names. */
export function alignNames(manager: Column, names: Column | undefined): Column {
  if (!names || !manager.cells.some((cell) => cell.includes(","))) return manager;
  const withComma = names.cells.filter((name) => name.includes(","));
  if (withComma.length > names.cells.length / 2) return manager;
  const asWritten = new Set(withComma);
  return {
    ...manager,
    cells: manager.cells.map((cell) => (asWritten.has(cell) ? cell : givenNameFirst(cell))),
  };
}
