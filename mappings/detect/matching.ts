import type { Column } from "../../connectors/connector.js";
import type { FieldColumns } from "./context.js";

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

export function joinName(given: string | undefined, family: string | undefined): string | undefined {
  return given && family ? `${given} ${family}` : given || family;
}

/** The full names of a file, made from their parts when it has no column for them. */
export function fullNames({ name, givenName, familyName }: FieldColumns): Column | undefined {
  if (name || !givenName || !familyName) return name;
  const cells = givenName.cells.map((given, row) => joinName(given, familyName.cells[row]) ?? "");
  return { header: "name", cells };
}
