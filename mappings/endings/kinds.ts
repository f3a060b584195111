// An ending is a column, besides the status and the termination date, that can end or lock employment.

import type { WorkerStatus } from "../record.js";
import type { Layout } from "../roster.js";
import { type Objection, terminationDateKind } from "../values/cell-schemas.js";
import { type DateOrder, isBlankDate, isDate, isOpenEnd, readDate, WORKING_LIFE } from "../values/dates.js";
import { tidyId } from "../values/ids.js";
import { isPlaceholder } from "../values/placeholders.js";
import { statusReader } from "../values/statuses.js";
import { readFlag, wordKey } from "../values/words.js";

export const ENDING_KINDS = [
  "terminated",
  "suspended",
  "on_leave",
  "enabled",
  "status",
  "accountControl",
  "lastDay",
  "expiry",
  "expiryDays",
] as const;

export type EndingKind = (typeof ENDING_KINDS)[number];

/** What one cell says. Most say nothing. */
export interface Ending {
  status?: WorkerStatus;
  lastDay?: string;
  objection?: Objection;
}

export interface Conventions {
  dateOrder?: DateOrder;
  statuses?: Record<string, WorkerStatus>;
}

const DAY_MS = 86_400_000;
/** Windows counts tenths of a microsecond from 1601. */
const FILETIME_EPOCH_MS = Date.UTC(1601, 0, 1);
const TICKS = /^\d{17,19}$/;
const ACCOUNT_DISABLE = 0x2;
const LOCKOUT = 0x10;
const GENERALIZED_TIME = /^\d{8}(\d\d)\d{2,4}([.,]\d+)?(Z|[+-]\d{4})$/;
const CLOCK_TIME = /[T ](\d{1,2}):\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m)?/i;
const NEVER = /^(never|neverexpires|noexpiry|nie|niemals|jamais|nunca|nooit)$/;
const NO_END =
  /^(openended|ongoing|indefinite|permanent|unbefristet|indeterminee?|indefinido|indeterminado|onbepaald)$/;

const NOT_A_FLAG: Objection = { reason: "is neither yes nor no", remedy: "Write yes or no." };
const NOT_A_DATE: Objection = { reason: "is not a date", remedy: "Write it as YYYY-MM-DD." };

/** The field of a record that such a column bears on. */
export function fieldOfEnding(kind: EndingKind): "status" | "terminationDate" {
  return kind === "lastDay" || kind.startsWith("expiry") ? "terminationDate" : "status";
}

/** The fields that a file speaks of, by a column of their own or by an ending. */
export function statedFields({ columns, endings = {} }: Layout): Set<string> {
  const ended = Object.values(endings).flatMap((kind) => (kind ? fieldOfEnding(kind) : []));
  return new Set([...Object.keys(columns), ...ended]);
}

export function canSay(kind: EndingKind, status: WorkerStatus | undefined): boolean {
  if (kind === "enabled" || kind === "accountControl") return status === "suspended";
  return kind === "status" || kind === status;
}

export function readEnding(kind: EndingKind, cell: string, conventions: Conventions = {}): Ending {
  if (isPlaceholder(cell)) return {};
  switch (kind) {
    case "terminated":
    case "suspended":
    case "on_leave":
      return readMark(kind, cell);
    case "enabled":
      return readEnabled(cell);
    case "status":
      return readStatus(cell, conventions);
    case "accountControl":
      return readAccountControl(plainNumber(cell));
    case "lastDay":
      return readLastDay(cell, conventions.dateOrder);
    case "expiry":
      return readExpiry(plainNumber(cell), conventions.dateOrder);
    case "expiryDays":
      return readExpiryDays(plainNumber(cell));
  }
}

/** A whole number without what a spreadsheet adds: `66,048`, `512.0` or `5.12E+02`. */
function plainNumber(cell: string): string {
  const text = cell.normalize("NFKC");
  if (/^\d{1,3}([,. '’]\d{3})+$/.test(text)) return text.replace(/\D/g, "");
  const number = /^\d([.,]\d+)?E\+?0?\d$/i.test(text) ? Number(text.replace(",", ".")) : undefined;
  // With fewer digits than the number has, its last ones are lost.
  const isExact = number !== undefined && text.replace(/E.*|\D/gi, "").length >= String(number).length;
  return isExact ? String(number) : tidyId(text);
}

const readWord = statusReader("").read;

/** A tick, or the time at which it happened. */
function readMark(status: WorkerStatus, cell: string): Ending {
  const flag = readFlag(cell);
  if (flag !== undefined) return flag ? { status } : {};
  if (GENERALIZED_TIME.test(cell) || isDate(cell) || readWord(cell) === status) return { status };
  return readWord(cell) === "active" || wordKey(cell) === "unlocked" ? {} : { objection: NOT_A_FLAG };
}

function readEnabled(cell: string): Ending {
  const word = readWord(cell);
  const isEnabled = readFlag(cell) ?? (word && word === "active");
  if (isEnabled === undefined) return { objection: NOT_A_FLAG };
  return isEnabled ? {} : { status: "suspended" };
}

function readStatus(cell: string, { statuses }: Conventions): Ending {
  const status = statusReader("", statuses).read(cell);
  if (status) return status === "active" ? {} : { status };
  const remedy = "Correct it, or say what it means under statuses in the mapping.";
  return { objection: { reason: "is not a known status", remedy } };
}

/** Active Directory's bits, as a number or by their names. */
function readAccountControl(cell: string): Ending {
  const [, number] = /^(0x[\da-f]{1,8}|\d{1,10})(?:$| *[-(=])/i.exec(cell) ?? [];
  if (number) return Number(number) & (ACCOUNT_DISABLE | LOCKOUT) ? { status: "suspended" } : {};
  if (/accountdisable|lockout/.test(wordKey(cell))) return { status: "suspended" };
  if (wordKey(cell).includes("normalaccount")) return {};
  return { objection: { reason: "is not a set of account flags", remedy: "Write the number, such as 512." } };
}

function readLastDay(cell: string, order: DateOrder | undefined): Ending {
  if (isBlankDate(cell) || NO_END.test(wordKey(cell))) return {};
  const date = readDate(cell)[order ?? "dmy"];
  if (date !== undefined && Number.parseInt(date, 10) > WORKING_LIFE.lastYear) return {};
  const result = terminationDateKind(order).schema.safeParse(cell);
  if (result.success) return { lastDay: result.data as string | undefined };
  return { objection: { ...NOT_A_DATE, reason: result.error.issues[0]?.message ?? NOT_A_DATE.reason } };
}

/** The moment at which an account stops working, as FILETIME ticks or a date. */
function readExpiry(cell: string, order: DateOrder | undefined): Ending {
  // A spreadsheet turns 9223372036854775807, which means never, into 9.22337E+18.
  if (isBlankDate(cell) || cell === "-1" || NEVER.test(wordKey(cell)) || /^9[.,]22\d*E\+?18$/i.test(cell))
    return {};
  if (TICKS.test(cell)) return expiringAt(FILETIME_EPOCH_MS + Number(cell) / 10_000);
  const date = readDate(cell)[order ?? "dmy"];
  if (date === undefined) return { objection: NOT_A_DATE };
  if (isOpenEnd(date) || date.startsWith("1600")) return {};
  return expiringAt(Date.parse(date) + (hourOf(cell) * DAY_MS) / 24);
}

/** Unix's shadow file counts days from 1970. */
function readExpiryDays(cell: string): Ending {
  if (!/^-?\d{1,9}$/.test(cell))
    return { objection: { reason: "is not a count of days", remedy: "Write the days since 1970, or -1." } };
  return Number(cell) < 0 ? {} : expiringAt(Number(cell) * DAY_MS);
}

/**
 * An account that is valid to the end of 29 June expires at midnight on the 30th, local time. Stored
 * as UTC, that is some hours either side, so the last day is the one before the nearest midnight.
 */
function expiringAt(time: number): Ending {
  if (time >= Date.UTC(WORKING_LIFE.lastYear + 1, 0)) return {};
  // Administrators lock an account by giving it the earliest expiry.
  if (time < Date.UTC(1971, 0)) return { status: "suspended" };
  return { lastDay: new Date(time - DAY_MS / 2).toISOString().slice(0, 10) };
}

function hourOf(cell: string): number {
  const [, hour = "0", half] = CLOCK_TIME.exec(cell) ?? GENERALIZED_TIME.exec(cell)?.slice(0, 2) ?? [];
  return half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
}
