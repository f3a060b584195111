import type { Payload, Table } from "../connectors/connector.js";
import { readTable } from "../connectors/file/read-table.js";
import { buildRows } from "./build-rows.js";
import { refuseCutLastCell } from "./cut-last-cell.js";
import { checkColumns, detectColumns, isOpen } from "./detect/columns.js";
import { type Context, type FieldColumns, quote } from "./detect/context.js";
import { detectDateOrder } from "./detect/date-order.js";
import { assertUsableIds, chooseIdColumn, noIdColumn } from "./detect/id-column.js";
import { linkManagers, type ManagerLink, managerCandidates } from "./detect/manager-link.js";
import { statedStatuses } from "./detect/status-column.js";
import { FIELDS } from "./fields.js";
import { loadPreset } from "./load.js";
import { withPersonalEmails } from "./personal-email.js";
import { rewriteColumns, strayCellsOf } from "./rewrite/rewrite-columns.js";
import { noteRewrites, rewritesOf } from "./rewrite/rewrites.js";
import type { Layout, Roster } from "./roster.js";
import type { Mapping } from "./schema.js";
import { matchPreset, tableOptions } from "./table-options.js";

export interface ReadOptions {
  /** The layout of the source's last sync. It settles what this file leaves open. */
  previous?: Layout;
  /** An incremental file: it may lack columns, and the managers that it names. */
  partial?: boolean;
  onProgress?(bytesRead: number): void;
}

interface Detection {
  context: Context;
  columns: FieldColumns;
  link: ManagerLink;
  presetName?: string;
}

/** Reads a file into canonical records. A bad file throws, while a bad row carries its faults. */
export async function readRoster(
  payload: Payload,
  mapping: Mapping,
  options: ReadOptions = {},
): Promise<Roster> {
  return rosterOf(await readAndDetect(payload, mapping, options));
}

/** The same for rows that came in no file. */
export async function mapTable(table: Table, mapping: Mapping, options: ReadOptions): Promise<Roster> {
  return rosterOf(await detect(table, mapping, options));
}

async function rosterOf({ context, columns, link, presetName }: Detection): Promise<Roster> {
  if (!columns.id) throw noIdColumn(context);
  assertUsableIds(context, columns.id);
  checkColumns(context, columns);
  noteManagerTrouble(context, link);
  noteRewrites(context, columns);

  const dateOrder = detectDateOrder(context, columns);
  const handle = link.referenceField === "handle" ? link.column : undefined;
  const rows = await buildRows(context, {
    columns: { ...columns, manager: link.manager },
    handle,
    dateOrder,
  });
  refuseCutLastCell(context.table, columns, rows);

  const knownOrder = dateOrder ?? context.previous?.dateOrder;
  const statuses = statedStatuses(context);
  const layout: Layout = {
    format: context.table.format,
    columns: headersOf(columns),
    managerBy: link.managerBy,
    referenceField: link.referenceField,
    ...(knownOrder && { dateOrder: knownOrder }),
    ...(presetName && { preset: presetName }),
    ...(statuses && { statuses }),
    ...(context.rewrites && { rewrites: context.rewrites }),
    notes: context.notes,
  };
  return { layout, rows, strayCells: strayCellsOf(context) };
}

/** Columns with unknown headers are dropped to save memory, and fetched only if the id may be among them. */
async function readAndDetect(payload: Payload, mapping: Mapping, options: ReadOptions): Promise<Detection> {
  const reading = { ...tableOptions(mapping, options.previous), onProgress: options.onProgress };
  const detection = await detect(await readTable(payload, reading), mapping, options);
  const { context, columns, link } = detection;

  const isUnsettled = link.manager !== undefined && (!columns.id || link.isGuess);
  const mayLookFurther = !options.partial && (!columns.id || mapping.managerBy === undefined);
  const hasDropped = context.table.columns.length < context.table.headers.length;
  if (!isUnsettled || !mayLookFurther || !hasDropped) return detection;
  return detect(await readTable(payload, { ...reading, keeps: () => true }), mapping, options);
}

async function detect(
  table: Table,
  mapping: Mapping,
  { previous, partial }: ReadOptions,
): Promise<Detection> {
  const presetName = mapping.preset ?? matchPreset(table.headers);
  const preset = presetName ? await loadPreset(presetName) : {};
  const context: Context = {
    table,
    mapping,
    preset,
    previous,
    partial: partial ?? false,
    notes: [...table.notes],
  };
  context.rewrites = rewritesOf(context);

  const found = await detectColumns(context);
  const managers = managerCandidates(context, found);
  const id = chooseIdColumn(context, found, managers);
  const columns = await rewriteColumns(context, id ? { ...found, id } : found);
  const email = withPersonalEmails(context, columns.email);
  if (email) columns.email = email;
  const link = linkManagers(context, columns, managers);
  // The link's own column may be a rewritten copy.
  columns.manager = managers.find((column) => column.header === link.manager?.header);
  return { context, columns, link, presetName };
}

function noteManagerTrouble(context: Context, { manager, managerBy, isGuess }: ManagerLink): void {
  if (context.partial) return;
  if (!manager && isOpen(context, "manager")) {
    context.notes.push(
      "No column looks like the manager. If there is one, set columns.manager in the mapping.",
    );
  } else if (manager && isGuess) {
    context.notes.push(
      `Most managers in ${quote(manager.header)} match nobody in this file by ${managerBy}. ` +
        "If they are named by another column, set managerBy in the mapping.",
    );
  }
}

function headersOf(columns: FieldColumns): Record<string, string> {
  const entries = FIELDS.flatMap((field) => {
    const column = columns[field];
    return column ? [[field, column.header]] : [];
  });
  return Object.fromEntries(entries);
}
