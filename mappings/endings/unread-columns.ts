// A column that nobody has mapped or ignored may end or lock employment. Those of whom it says so are held.

import type { Column } from "../../connectors/connector.js";
import { type Context, isSetAside, quote, unreadColumns } from "../detect/context.js";
import { headerRank } from "../detect/headers.js";
import { meansDisability } from "../detect/status-column.js";
import { remembering } from "../detect/value-checks.js";
import { setCommand, todayOf } from "../read-options.js";
import type { Fault, WorkerRecord } from "../record.js";
import type { RosterRow } from "../roster.js";
import { isFarDate, isOpenEnd, readDate } from "../values/dates.js";
import { isPlaceholder } from "../values/placeholders.js";
import { statusReader } from "../values/statuses.js";
import { readFlag, wordKey } from "../values/words.js";
import { certainKindOf, type Hint, hintOfHeader, isPlainEnd } from "./headers.js";
import { type EndingKind, readEnding } from "./kinds.js";
import { amended } from "./read.js";

/** What a cell seems to say: how the column would be mapped, and for a date, the day. */
interface Sign {
  kind: EndingKind;
  date?: string;
}

const NO_ACCESS = /^(revoked|denied|expired|closed|removed|banned|barred|noaccess|.*nologin|(usr)?binfalse)$/;

export function holdForUnreadColumns(context: Context, rows: RosterRow[]): void {
  const today = todayOf(context.options);
  for (const column of unreadColumns(context)) {
    const hint = hintFor(context, column);
    if (!hint) continue;
    const signOf = remembering((cell) => readSign(context, column.header, hint, cell));
    rows.forEach((row, index) => {
      const cell = column.cells[index] ?? "";
      const sign = signOf(cell);
      if (!sign || context.table.misaligned.has(index)) return;
      if (!isNews(sign, row.record, today)) return;
      row.record = amended(row.record, {}, [faultOf(context, column.header, cell, sign)]);
    });
  }
}

function hintFor(context: Context, column: Column): Hint | undefined {
  const { status, terminationDate, effectiveDate } = context.columns;
  if (isSetAside(context, column.header) || meansDisability(context, column)) return undefined;
  const hint = hintOfHeader(column.header);
  // In a job history, every row but the last has ended and is not current.
  if (effectiveDate && (isPlainEnd(column.header) || /current/i.test(column.header))) return undefined;
  return hint === "reason" && (status || terminationDate) ? undefined : hint;
}

function readSign(context: Context, header: string, hint: Hint, cell: string): Sign | undefined {
  if (isPlaceholder(cell)) return undefined;
  // A source that was pinned without a column of certain meaning does not start reading it unasked.
  const kind = certainKindOf(header);
  const ending = kind && readEnding(kind, cell, context.mapping);
  if (kind && ending && !ending.objection)
    return ending.status || ending.lastDay ? { kind, date: ending.lastDay } : undefined;
  const flag = readFlag(cell);
  if (hint === "reason") return flag === false ? undefined : { kind: "terminated" };
  if (flag !== undefined && hint !== "status") {
    if (flag !== (hint === "end")) return undefined;
    return { kind: flag ? "terminated" : "status" };
  }
  const status = statusReader("", context.mapping.statuses).read(cell);
  // Under an unknown header, a letter or a number could be any code.
  const isPlain = (flag === undefined && cell.length > 3) || headerRank("status", header) !== undefined;
  if (isPlain && (status === "terminated" || status === "suspended")) return { kind: "status" };
  if (NO_ACCESS.test(wordKey(cell))) return { kind: "status" };
  if (hint !== "end") return undefined;

  const readings = readDate(cell);
  const { dateOrder } = context.mapping;
  const [date] = [dateOrder && readings[dateOrder], ...[readings.dmy, readings.mdy].sort()].filter(Boolean);
  return date && !isOpenEnd(date) && !isFarDate(readings) ? { kind: "lastDay", date } : undefined;
}

/** Nothing needs asking of someone who has no access anyway, or whose last day a mapped column gives. */
function isNews({ date }: Sign, record: WorkerRecord, today: string): boolean {
  const { status, hireDate = "", terminationDate } = record;
  const lastDay = terminationDate && terminationDate >= hireDate ? terminationDate : undefined;
  if (status === "terminated" || status === "suspended" || (lastDay && lastDay < today)) return false;
  return date === undefined || (date < today && date >= hireDate && !lastDay);
}

function faultOf({ options }: Context, header: string, cell: string, { kind }: Sign): Fault {
  const key = JSON.stringify(header);
  return {
    code: "unread_column",
    field: "status",
    column: header,
    problem: `${quote(header)} holds ${quote(cell)}`,
    remedy:
      `If the column ends or locks employment, map it, as in endings: { ${key}: ${kind} }. ` +
      `If it does not, say so with ignore: [${key}].` +
      (options.source ? ` To map it: ${setCommand(options, [`endings.${header}`, kind])}` : ""),
  };
}
