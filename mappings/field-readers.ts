import type { Column } from "../connectors/connector.js";
import { type Context, type FieldColumn, type FieldColumns, quote, sourceOf } from "./detect/context.js";
import { statusReaderFor } from "./detect/status-column.js";
import { remembering } from "./detect/value-checks.js";
import { kindOf } from "./field-kinds.js";
import { DECISIVE_FIELDS, type Field, isSensitive, UNIQUE_FIELDS } from "./fields.js";
import type { Fault } from "./record.js";
import { idKind, type Objection } from "./values/cell-schemas.js";
import type { DateOrder } from "./values/dates.js";

const REQUIRED_REMEDY = "Fill it in: the mapping lists it as required.";

/** A value, nothing for a blank, or what is wrong with the cell. */
export type Reading = string | number | boolean | undefined | Fault;

export interface FieldReader {
  field: Field | "handle";
  /** Reads the field of the row with this index. */
  read(row: number): Reading;
}

export function fieldReader(
  context: Context,
  field: Field,
  column: FieldColumn,
  dateOrder: DateOrder | undefined,
): FieldReader {
  const kind = kindOf(context, field, column, dateOrder);
  const isRequired = field === "id" || (context.mapping.required?.includes(field) ?? false);
  const usualCode = isRequired || DECISIVE_FIELDS.includes(field) ? "invalid_record" : "unreadable_value";
  const whenBlank = blankReading(context, field, column, isRequired);

  const faultOf = (cell: string, { reason, remedy }: Objection, code: Fault["code"]): Fault => {
    const problem = `${quote(column.header)} holds ${isSensitive(field) ? "a value" : quote(cell)}, which ${reason}`;
    return { code, field, problem, remedy };
  };
  const readAfresh = (cell: string): Reading => {
    if (cell === "" || kind.isBlank(cell)) return whenBlank;
    const result = kind.schema.safeParse(cell);
    if (result.success) return result.data ?? whenBlank;
    const disbelief = kind.disbelief?.(cell);
    if (disbelief) return faultOf(cell, disbelief, isRequired ? "invalid_record" : "unreadable_value");
    return faultOf(cell, { reason: result.error.issues[0]?.message ?? "", remedy: kind.remedy }, usualCode);
  };
  const readCell = UNIQUE_FIELDS.includes(field) ? readAfresh : remembering(readAfresh);

  const { cells, refusals } = column;
  const read = (row: number): Reading => {
    const refusal = refusals?.get(row);
    return refusal ? faultOf(refusal.cell, refusal, usualCode) : readCell(cells[row] ?? "");
  };
  return { field, read };
}

/** `NULL` is a surname beside a given name that is in capitals too. */
export function withSurnameNull(reader: FieldReader, { givenName, familyName }: FieldColumns): FieldReader {
  if (!givenName || !familyName?.cells.includes("NULL")) return reader;
  const isInCapitals = (name = ""): boolean =>
    name !== "NULL" && /\p{Lu}/u.test(name) && !/\p{Ll}/u.test(name);
  const isSurname = (row: number): boolean =>
    familyName.cells[row] === "NULL" && isInCapitals(sourceOf(givenName).cells[row]);
  return { ...reader, read: (row) => (isSurname(row) ? "NULL" : reader.read(row)) };
}

export function handleReader({ cells }: Column): FieldReader {
  const read = (row: number): Reading => (cells[row] ? idKind.schema.safeParse(cells[row]).data : undefined);
  return { field: "handle", read };
}

/** A name that is made from its parts is required as a whole, after they are joined. */
export function missingNameFault({ mapping }: Context, columns: FieldColumns): Fault | undefined {
  const hasParts = columns.givenName !== undefined || columns.familyName !== undefined;
  if (!mapping.required?.includes("name") || (!columns.name && !hasParts)) return undefined;
  return { code: "invalid_record", field: "name", problem: "the name is blank", remedy: REQUIRED_REMEDY };
}

function blankReading(context: Context, field: Field, column: Column, isRequired: boolean): Reading {
  const problem = `${quote(column.header)} is blank`;
  if (field === "id")
    return { code: "invalid_record", field, problem, remedy: "Give the row its worker id." };
  if (field === "status") {
    const { blank } = statusReaderFor(context, column);
    if (blank) return blank;
    if (context.filled.has(field)) {
      const remedy = 'Fill it in, or say what a blank means in the mapping, as in statuses: { "": active }.';
      return {
        code: "invalid_record",
        field,
        problem: `${problem}, though other rows have a status`,
        remedy,
      };
    }
  }
  if (isRequired && field !== "name")
    return { code: "invalid_record", field, problem, remedy: REQUIRED_REMEDY };
  if (field === "email" && context.filled.has(field)) {
    return { code: "missing_field", field, problem, remedy: "Add the work email, if the person has one." };
  }
  return undefined;
}
