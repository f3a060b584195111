import type { Column } from "../../connectors/connector.js";
import { isDate } from "../values/dates.js";
import { isPlaceholder } from "../values/placeholders.js";
import { isEmploymentType, type StatusReader, statusReader } from "../values/statuses.js";
import { type Context, quote } from "./context.js";
import { headerKey } from "./headers.js";
import { hasValues, mostly, remembering } from "./value-checks.js";

const PLAIN_HEADER = /^(worker|employee|employment|staff|empl?|hr|position|assignment)status/;
const DIVERSITY_HEADER = /ethnic|veteran|race|gender/;

export function statusReaderFor(context: Context, column: Column): StatusReader {
  return statusReader(column.header, { ...context.preset.statuses, ...context.mapping.statuses });
}

/** Chooses among the columns headed like a status, which come best first. */
export function chooseStatusColumn(context: Context, candidates: readonly Column[]): Column | undefined {
  const eligible = candidates.filter(
    (column) =>
      !meansDisability(context, column) && (!wasPassedOver(context, column) || namesLeavers(context, column)),
  );
  // "Left" or "Terminated" above dates is the termination date.
  const filled = eligible.filter((column) => hasValues(column) && !mostly(column, remembering(isDate)));
  const chosen =
    filled.find((column) => holdsStatuses(context, column)) ??
    filled.find((column) => mustBeStatus(context, column));
  if (chosen) return chosen;

  for (const column of filled) {
    context.notes.push(
      `${quote(column.header)} was not read as the status, because its values do not say who is employed. ` +
        "To use it, set columns.status in the mapping, and say what its words mean under statuses.",
    );
  }
  return undefined;
}

function wasPassedOver({ barred, pin }: Context, { header }: Column): boolean {
  return barred.includes(header) || pin?.mapping.columns?.employmentType === header;
}

/** A column of "Full-Time" and "Part-Time" shows itself to be the status with its first leaver. */
function namesLeavers(context: Context, column: Column): boolean {
  const { read } = statusReaderFor(context, column);
  const cells = [...new Set(column.cells)].filter((cell) =>
    ["terminated", "suspended"].includes(read(cell) ?? ""),
  );
  return mustBeStatus(context, { ...column, cells });
}

function holdsStatuses(context: Context, column: Column): boolean {
  const { read } = statusReaderFor(context, column);
  return mostly(
    column,
    remembering((cell) => read(cell) !== undefined && !isEmploymentType(cell)),
  );
}

/** Passing over a real status column would keep leavers employed, so a few known words are enough. */
function mustBeStatus(context: Context, column: Column): boolean {
  const key = headerKey(column.header);
  const isPlain = PLAIN_HEADER.test(key);
  if (!isPlain && key !== "status") return false;

  const { read } = statusReaderFor(context, column);
  const words = [...new Set(column.cells)].filter((cell) => !isPlaceholder(cell) && !isEmploymentType(cell));
  if (context.partial && !wasPassedOver(context, column)) return words.length > 0;
  return words.some((word) => read(word) !== undefined && (isPlain || word.length > 3));
}

export function meansDisability({ table }: Context, column: Column): boolean {
  const isAmbiguous = /^(is)?disabled$/.test(headerKey(column.header));
  return isAmbiguous && table.headers.some((header) => DIVERSITY_HEADER.test(headerKey(header)));
}
