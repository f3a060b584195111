import { setImmediate as nextTurn } from "node:timers/promises";
import type { Column } from "../connectors/connector.js";
import type { Context, FieldColumns } from "./detect/context.js";
import { joinName } from "./detect/matching.js";
import {
  type FieldReader,
  fieldReader,
  handleReader,
  missingNameFault,
  type Reading,
  withSurnameNull,
} from "./field-readers.js";
import { FIELDS } from "./fields.js";
import type { ManagerReader } from "./managers/read-cells.js";
import type { Fault, WorkerRecord } from "./record.js";
import type { RosterRow } from "./roster.js";
import type { DateOrder } from "./values/dates.js";

const ROWS_PER_TURN = 5000;

/** Which column feeds which field, once detection is done. */
export interface Plan {
  columns: FieldColumns;
  /** Takes the place of the manager's column, where that may not be all that names them. */
  manager?: ManagerReader;
  handle?: Column;
  dateOrder?: DateOrder;
}

export async function buildRows(context: Context, plan: Plan): Promise<RosterRow[]> {
  const { lines, misaligned, headers } = context.table;
  const readers = planReaders(context, plan);
  const rows: RosterRow[] = [];
  for (const line of lines) {
    const record = buildRecord(readers, rows.length, plan.manager);
    const cellCount = misaligned.get(rows.length)?.length;
    if (cellCount !== undefined)
      record.faults = [misalignment(cellCount, headers.length), ...(record.faults ?? [])];
    if (rows.push({ line, record }) % ROWS_PER_TURN === 0) await nextTurn();
  }
  return rows;
}

function buildRecord(readers: readonly FieldReader[], row: number, manager?: ManagerReader): WorkerRecord {
  const record: Record<string, unknown> = {};
  let faults: Fault[] | undefined;
  for (const reader of readers) {
    const reading = reader.read(row);
    if (typeof reading === "object") faults = [...(faults ?? []), reading];
    else if (reading !== undefined) record[reader.field] = reading;
  }
  const others = manager?.readOthers?.(row);
  if (others) record.otherManagerReferences = others;
  if (faults) record.faults = faults;
  return record as WorkerRecord;
}

/** One reader for each field in use, in the fixed order of a record's keys. */
function planReaders(context: Context, { columns, manager, handle, dateOrder }: Plan): FieldReader[] {
  const readers: FieldReader[] = [];
  for (const field of FIELDS) {
    const column = columns[field];
    const reader =
      field === "manager" && manager ? manager : column && fieldReader(context, field, column, dateOrder);
    if (reader) readers.push(field === "familyName" ? withSurnameNull(reader, columns) : reader);
    if (field === "manager" && handle) readers.push(handleReader(handle));
  }
  // An incremental file with a new surname alone does not say what the whole name is.
  if (context.partial && !hasWholeName(context, columns)) return readers;

  const afterId = 1;
  const others = readers.filter((reader) => reader.field !== "name");
  return others.toSpliced(afterId, 0, nameReader(readers, missingNameFault(context, columns)));
}

function hasWholeName({ pin }: Context, columns: FieldColumns): boolean {
  if (columns.name || (columns.givenName && columns.familyName)) return true;
  const pinned = (["name", "givenName", "familyName"] as const).filter(
    (field) => pin?.mapping.columns?.[field],
  );
  return pinned.length > 0 && pinned.every((field) => columns[field]);
}

function nameReader(readers: readonly FieldReader[], whenMissing: Fault | undefined): FieldReader {
  const [whole, given, family] = ["name", "givenName", "familyName"].map((field) =>
    readers.find((reader) => reader.field === field),
  );
  const textOf = (reading: Reading): string | undefined =>
    typeof reading === "string" ? reading : undefined;
  return {
    field: "name",
    read: (row) =>
      whole?.read(row) ?? joinName(textOf(given?.read(row)), textOf(family?.read(row))) ?? whenMissing,
  };
}

function misalignment(cellCount: number, headerCount: number): Fault {
  return {
    code: "invalid_record",
    field: "row",
    problem: `the row has ${cellCount} ${cellCount === 1 ? "cell" : "cells"} where the header has ${headerCount}`,
    remedy: "Give it one cell for each header, with quotes around any value that holds the delimiter.",
  };
}
