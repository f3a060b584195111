import type { Column, Table } from "../../connectors/connector.js";
import { InputError } from "../../src/errors.js";
import { compareText } from "../../src/lists.js";
import { didYouMean } from "../../src/schema/suggest.js";
import type { Field } from "../fields.js";
import type { Refusal } from "../rewrite/cell-rewriter.js";
import type { Layout, Rewrites } from "../roster.js";
import type { Mapping } from "../schema.js";
import { isSameHeader } from "./headers.js";

const HEADERS_SHOWN = 30;

/** Everything that detection goes by. */
export interface Context {
  table: Table;
  /** What the user said. It binds. */
  mapping: Mapping;
  /** What the preset says. It applies as far as the file has its columns. */
  preset: Mapping;
  previous?: Layout;
  partial: boolean;
  rewrites?: Rewrites;
  /** Detection adds a sentence for each choice that the user should know of. */
  notes: string[];
}

/** A column of the table, or a copy of one with the cells that a field's rewrites make of it. */
export interface FieldColumn extends Column {
  /** Only for a copy: the table's own column. */
  source?: Column;
  /** Row index to why its cell could not be rewritten. */
  refusals?: ReadonlyMap<number, Refusal>;
}

export type FieldColumns = Partial<Record<Field, FieldColumn>>;

export function sourceOf(column: FieldColumn): Column {
  return column.source ?? column;
}

export function findColumn(table: Table, header: string | null | undefined): Column | undefined {
  if (!header) return undefined;
  const exact = table.columns.find((column) => column.header === header);
  return exact ?? table.columns.find((column) => isSameHeader(column.header, header));
}

export function missingColumn(table: Table, header: string, setting: string): InputError {
  const hint = didYouMean(header, table.headers) || ` ${listHeaders(table)}`;
  return new InputError(
    `${table.name}, line ${table.headerLine}: there is no column "${header}", which the mapping gives as ${setting}.` +
      `${hint} Correct the mapping, or export that column.`,
  );
}

export function listHeaders({ headers }: Table): string {
  const shown = headers.slice(0, HEADERS_SHOWN).map(quote);
  return `The columns are ${shown.join(", ")}${headers.length > HEADERS_SHOWN ? " and more" : ""}.`;
}

/** A cell or header for a message, cut to a length that fits in a sentence. */
export function quote(text: string): string {
  const characters = [...text.replace(/\s+/g, " ").slice(0, 130)];
  return `"${characters.slice(0, 60).join("")}${characters.length > 60 ? "…" : ""}"`;
}

/** The columns that have a rank, best first. Ties go by header, so column order plays no part. */
export function rankColumns(
  columns: readonly Column[],
  rank: (header: string) => number | undefined,
): Column[] {
  return columns
    .map((column) => ({ column, rank: rank(column.header) ?? Number.POSITIVE_INFINITY }))
    .filter((entry) => Number.isFinite(entry.rank))
    .sort((one, other) => one.rank - other.rank || compareText(one.column.header, other.column.header))
    .map((entry) => entry.column);
}
