import type { ReferenceField, WorkerRecord } from "./record.js";
import type { Mapping } from "./schema.js";

export const SCIM_FORMAT = "SCIM";
export const RECORDS_FORMAT = "Records";

export interface RosterRow {
  /** The line of the file, or row of the sheet, on which the record starts, from 1. */
  line: number;
  record: WorkerRecord;
  /** In an incremental run: the fields that it speaks of, if those are not the columns of its payload. */
  stated?: readonly string[];
  /** The vendor has deleted the worker, which is no news if the source never listed them. */
  isGone?: true;
}

/** The part of a mapping that changes cells before they are read. */
export type Rewrites = Required<Pick<Mapping, "transforms" | "enumerations" | "noManager">>;

/** How a file was read: what the mapping gave, and what was detected for the rest. Plain JSON. */
export interface Layout {
  /** For people: `CSV, UTF-8, semicolons` or `workbook, sheet "Staff"`. */
  format: string;
  /** Canonical field to header, for the fields in use. */
  columns: Record<string, string>;
  /** As a mapping file would say it: `id`, `email`, `name`, `position` or a header. */
  managerBy: string;
  referenceField: ReferenceField;
  /** Only when some date needed one, in this file or an earlier one of the source. */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The preset whose headers the file has. */
  preset?: string;
  /** These two only when the mapping had any. The source's incremental files follow them. */
  statuses?: Mapping["statuses"];
  rewrites?: Rewrites;
  /** Sentences about choices that the user should know of. */
  notes: string[];
}

export interface Roster {
  layout: Layout;
  /** Every data row in file order, faulty ones too. Blank rows are not rows. */
  rows: RosterRow[];
  /** The cells of misaligned rows, also as the id's transforms leave them. Any of them may be the row's id. */
  strayCells: string[];
  /** What a pull says that it may have missed. */
  doubts?: string[];
}
