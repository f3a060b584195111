import type { Payload } from "../../connectors/connector.js";
import { readPages } from "../../connectors/pages.js";
import { tableOf } from "../../connectors/table-of.js";
import { buildRows } from "../build-rows.js";
import { createContext, type FieldColumns } from "../detect/context.js";
import { fieldsWithValues, withFteUnit } from "../detect/conventions.js";
import { mappingFor } from "../pin.js";
import type { ReadOptions } from "../read-roster.js";
import type { ReferenceField, WorkerRecord } from "../record.js";
import { type Layout, RECORDS_FORMAT, type Roster, type RosterRow } from "../roster.js";
import type { Mapping } from "../schema.js";
import { parseRecords } from "./schema.js";

/** For each record of a page, the fields of which something newer was known when it came. */
export interface Lateness {
  late: string[][];
}

const REFERENCE_FIELDS = new Map<string, ReferenceField>([
  ["id", "id"],
  ["email", "email"],
  ["name", "name"],
  ["position", "positionId"],
]);

type Cells = Record<string, string>;

/** One row for each worker and date, with the last value that the pages give of each field. */
export async function readRecords(
  payload: Payload,
  given: Mapping | undefined,
  options: ReadOptions,
): Promise<Roster> {
  const mapping = mappingFor(options.pin, given, true);
  const { merged, lateValues } = await mergeRecords(payload);
  const table = tableOf(payload.name, RECORDS_FORMAT, merged);
  const columns: FieldColumns = Object.fromEntries(table.columns.map((column) => [column.header, column]));
  // The records are canonical already, so the rewrites that suit the source's files would spoil them.
  const { required, statuses } = mapping;
  const context = createContext(table, { required, statuses }, { partial: true });
  context.columns = columns;
  context.mapping = withFteUnit(context);
  context.filled = fieldsWithValues(context);
  const rows = await buildRows(context, { columns, dateOrder: "ymd" });

  const managerBy = mapping.managerBy ?? "id";
  const referenceField = REFERENCE_FIELDS.get(managerBy) ?? (options.pin ? "handle" : "id");
  const layout: Layout = {
    format: RECORDS_FORMAT,
    columns: Object.fromEntries(table.headers.map((field) => [field, field])),
    managerBy: referenceField === "id" ? "id" : managerBy,
    referenceField,
    notes: lateValues > 0 ? [`Values that came after newer ones, and changed nothing: ${lateValues}.`] : [],
  };
  return { layout, rows: rows.map((row, index) => asStated(row, merged[index] ?? {})), strayCells: [] };
}

async function mergeRecords(payload: Payload): Promise<{ merged: Cells[]; lateValues: number }> {
  const merged = new Map<string, Cells>();
  let lateValues = 0;
  for await (const { body, facts } of readPages(payload)) {
    parseRecords(body).data.forEach((record, index) => {
      const late = (facts as Partial<Lateness> | undefined)?.late?.[index] ?? [];
      lateValues += late.length;
      const fresh = Object.entries(record).filter(([field]) => !late.includes(field));
      if (fresh.every(([field]) => field === "id" || field === "effectiveDate")) return;
      const key = JSON.stringify([String(record.id), record.effectiveDate ?? ""]);
      const cells = Object.fromEntries(fresh.map(([field, value]) => [field, String(value ?? "")]));
      merged.set(key, { ...merged.get(key), ...cells });
    });
  }
  return { merged: [...merged.values()], lateValues };
}

/** The table has a blank wherever a record is silent, and the records are together by chance. */
function asStated({ line, record: { faults = [], ...values } }: RosterRow, cells: Cells): RosterRow {
  const stated = Object.keys(cells);
  if (stated.includes("givenName") && stated.includes("familyName")) stated.push("name");
  const record: WorkerRecord = Object.fromEntries(
    Object.entries(values).filter(([field]) => stated.includes(field)),
  );
  const own = faults.filter(({ field, code }) => stated.includes(field) && code !== "missing_field");
  return { line, record: own.length > 0 ? { ...record, faults: own } : record, stated };
}
