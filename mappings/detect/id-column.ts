import type { Column } from "../../connectors/connector.js";
import { InputError } from "../../src/platform/errors.js";
import { CONVINCING_SHARE, RowFinder, referencesIn } from "../managers/evidence.js";
import { previewColumn, rewriteColumn } from "../rewrite/rewrite-columns.js";
import { isDestroyedId } from "../values/ids.js";
import { isPlaceholder } from "../values/placeholders.js";
import { candidatesFor, isOpen } from "./columns.js";
import {
  type Context,
  type FieldColumn,
  type FieldColumns,
  isIgnored,
  listHeaders,
  quote,
  rankColumns,
  sourceOf,
} from "./context.js";
import { accountRank } from "./headers.js";
import { historyKeys, isKeyLike } from "./matching.js";
import { mostly } from "./value-checks.js";

/** The column that tells workers apart, or nothing when the columns at hand have none. */
export function chooseIdColumn(
  context: Context,
  columns: FieldColumns,
  managers: readonly Column[],
): Column | undefined {
  if (!isOpen(context, "id")) return columns.id;
  const { table, notes } = context;
  const headed = candidatesFor(context, "id", {});
  const accounts = rankColumns(table.columns, accountRank).filter(
    ({ header }) => !isIgnored(context, header),
  );
  const chosen = [...headed, ...accounts].find(isMostlyFilled) ?? headed[0];
  if (chosen && headed[0] && chosen !== headed[0]) {
    notes.push(`${quote(headed[0].header)} is mostly blank, so ${quote(chosen.header)} is the id.`);
  }
  if (chosen) return chosen;

  const named = columnNamedByManagers(context, columns, managers);
  if (named) {
    notes.push(
      `No header names an id, so ${quote(named.header)} is the id: managers are named by it. ` +
        "Someone whose value there changes will count as a leaver and a joiner.",
    );
  }
  return named;
}

export function noIdColumn({ table, mapping }: Context): InputError {
  const place = `${table.name}, line ${table.headerLine}`;
  if (mapping.columns?.id === null) {
    return new InputError(
      `${place}: the mapping turns id off, but every row needs one. Name a column as columns.id.`,
    );
  }
  const settings = table.headers.length === 1 ? "delimiter or headerLine" : "headerLine";
  return new InputError(
    `${place}: no column looks like a worker id. ${listHeaders(table)} ` +
      `Name one as columns.id in the mapping, or set ${settings} if these are not the headers.`,
  );
}

/** Without a single usable id, a full sync would make a leaver of everyone. */
export function assertUsableIds(context: Context, column: FieldColumn): void {
  assertIdsAsWritten(context, sourceOf(column));
  if (!column.source || column.cells.some((cell, row) => cell !== "" && !column.refusals?.has(row))) return;
  throw new InputError(
    `${context.table.name}: the mapping's transforms leave no id in ${quote(column.header)}. Correct transforms.id.`,
  );
}

function assertIdsAsWritten({ table }: Context, column: Column): void {
  if (column.cells.some((cell) => !isPlaceholder(cell) && !isDestroyedId(cell))) return;
  const row = column.cells.findIndex(isDestroyedId);
  // One row whose id is a word such as NA may be a real worker; a whole column of it is not.
  if (row === -1 && column.cells.length === 1 && column.cells[0] !== "") return;
  throw new InputError(
    row === -1
      ? `${table.name}: the id column ${quote(column.header)} is blank in every row. ` +
          "Fill it in, or name another column as columns.id in the mapping."
      : `${table.name}, line ${table.lines[row]}: a spreadsheet has turned the ids in ${quote(column.header)} into ` +
          `values such as ${quote(column.cells[row] ?? "")}. Export the file again with that column formatted as text.`,
  );
}

function isMostlyFilled(column: Column): boolean {
  return mostly(
    column,
    (cell) => !isPlaceholder(cell),
    () => false,
  );
}

function columnNamedByManagers(
  context: Context,
  { effectiveDate, name }: FieldColumns,
  managers: readonly Column[],
): Column | undefined {
  const { table, mapping } = context;
  const others = rankColumns(table.columns, () => 0).filter((column) => !managers.includes(column));
  // Rows that say the same count once.
  const distinctRows = new Set(
    table.lines.map((_, row) => table.columns.map(({ cells }) => cells[row]).join("\n")),
  ).size;
  const keys = effectiveDate
    ? historyKeys(others, effectiveDate)
    : others.filter((column) => isKeyLike(column, distinctRows));
  for (const manager of managers) {
    const references = referencesIn(rewriteColumn(context, "manager", manager), mapping.noManager);
    const shareOf = (column: Column): number =>
      new RowFinder(previewColumn(context, "id", column), column === name ? "name" : "id").shareOf(
        references,
      );
    const named = keys.find((column) => shareOf(column) > CONVINCING_SHARE);
    if (named) return named;
  }
  return undefined;
}
