import type { Column } from "../../connectors/connector.js";
import {
  type Context,
  type EndingColumn,
  findColumn,
  isSetAside,
  missingColumn,
  unreadColumns,
} from "../detect/context.js";
import { hasValues, mostly, remembering } from "../detect/value-checks.js";
import { isDate } from "../values/dates.js";
import { certainKindOf, isContractEnd, isPlainEnd } from "./headers.js";
import { type EndingKind, readEnding } from "./kinds.js";

const CONTRACTOR = /contractor|contingent|consultant/i;
const HOLDS_TIMES = /time/i;

/** The endings that the mapping names and the file has, and those whose headers leave no doubt. */
export function findEndings(context: Context): EndingColumn[] {
  const { table, mapping, pin, partial, barred } = context;
  const stated = Object.entries(mapping.endings ?? {}).flatMap(([header, kind]) => {
    const column = findColumn(table, header);
    if (kind && !column && !partial && !pin?.mapping.endings?.[header])
      throw missingColumn(table, header, "one of the endings");
    return kind && column ? { column, kind } : [];
  });
  const detected = unreadColumns({ ...context, endings: stated }).flatMap((column) => {
    if (barred.includes(column.header) || isSetAside(context, column.header)) return [];
    if (pin && !partial && !hasValues(column)) return [];
    const kind = detectKind(context, column);
    return kind ? { column, kind } : [];
  });
  return [...stated, ...detected];
}

function detectKind(context: Context, column: Column): EndingKind | undefined {
  if (endsContracts(context, column.header)) return "lastDay";
  const kind = certainKindOf(column.header);
  if (kind !== "terminated" && kind !== "suspended" && kind !== "on_leave" && kind !== "enabled") return kind;
  // A date under "Suspended" or "On Leave" may lie ahead, or be long over.
  const mayHoldTimes = HOLDS_TIMES.test(column.header);
  const isMark = (cell: string): boolean =>
    !readEnding(kind, cell).objection && (mayHoldTimes || !isDate(cell));
  // A blank "Terminated" may come to hold dates.
  if (kind === "terminated" && !mayHoldTimes && !hasValues(column)) return undefined;
  return mostly(column, remembering(isMark)) ? kind : undefined;
}

/** Beside a status, an old contract's end may belong to someone who has since been taken on for good. */
function endsContracts({ columns, table }: Context, header: string): boolean {
  const { id, name, status, terminationDate, effectiveDate } = columns;
  const listsContractors = [id?.header, name?.header].some((text) => CONTRACTOR.test(text ?? ""));
  if (isPlainEnd(header)) {
    return listsContractors && !effectiveDate && !table.headers.some(isContractEnd);
  }
  return isContractEnd(header) && (listsContractors || (!status && !terminationDate));
}
