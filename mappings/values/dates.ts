import { LAST_SERIAL, serialToDate } from "../../connectors/file/serial-date.js";
import { monthNumber } from "./month-names.js";
import { isPlaceholder } from "./placeholders.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/**
 * The `YYYY-MM-DD` that a cell means under each order in which it is a real date. A cell that
 * spells out its order, such as `2003-06-17`, means the same under all three.
 */
export type DateReadings = Partial<Record<DateOrder, string>>;

const MAX_DATE_LENGTH = 80;
/** Two-digit years run from 1950 to 2049. The limit is fixed so that a replay reads the same. */
const CENTURY_PIVOT = 50;
const SERIAL_OF_1950 = 18_264;
const SERIAL_OF_2100 = 73_051;
const DAY_MS = 86_400_000;

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
/** The date is taken as written: moving it by the offset would shift it by a day for some readers. */
const TIME =
  /(T|,? (at )?)\d{1,2}(:\d\d(:\d\d)?|\.\d\d\.\d\d)([.,]\d+)? ?([ap]\.?m\.?)? ?([a-z]{1,5})? ?([+-]\d\d?(:?\d\d)?)?$/i;
const ZONE_AFTER_DATE = /(?<=^\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$/;
/** Outside the usual centuries, eight digits that end in `00` are left to be read as Unix time. */
const COMPACT = /^(?=19|20|99|\d{6}(?!00))(\d{4})(\d\d)(\d\d)(?:T?\d{6}(?:\.\d+)?Z?|\.0)?$/;
const NUMERIC = /^(\d{1,4}) ?[-/. 年] ?(\d{1,2}) ?[-/. 月] ?(\d{1,4})[.日]?$/;
const NAME_IN_MIDDLE =
  /^(\d{1,4})(?:st|nd|rd|th|er)?[-/. ]*(?:of |de )?(\p{L}{3,})[-/., ]*(?:de )?(\d{1,4})$/iu;
const NAME_FIRST = /^(\p{L}{3,})[-/. ]*(\d{1,2})(?:st|nd|rd|th)?[-/., ]+(\d{2}|\d{4})$/iu;
/** What databases write in a date column that cannot be empty. */
const ZERO_DATE = /^0[-0/.: ]*$/;
const EARLIEST_DATES = new Set([
  "0001-01-01",
  "1601-01-01",
  "1753-01-01",
  "1899-12-30",
  "1899-12-31",
  "1900-01-01",
]);
/** Other dates of the coming millennia, such as `3021-06-30`, are typing mistakes. */
const LATEST_DATE = /^(2099-12-31|(2999|4712|9999)-.*|[3-9]\d{3}-(01-01|12-31))$/;

export const WORKING_LIFE = { firstYear: 1940, lastYear: 2079 } as const;

export function isBlankDate(cell: string): boolean {
  return isPlaceholder(cell) || ZERO_DATE.test(cell);
}

/** Whether a date is a stand-in for "none", such as `9999-12-31` or `1900-01-01`. */
export function isOpenEnd(date: string): boolean {
  return LATEST_DATE.test(date) || EARLIEST_DATES.has(date);
}

/** Whether someone on a roster could start, change or end a job on this `YYYY-MM-DD`. */
export function isWithinWorkingLife(date: string): boolean {
  const year = Number.parseInt(date, 10);
  return year >= WORKING_LIFE.firstYear && year <= WORKING_LIFE.lastYear;
}

/** Whether a cell is a real date far outside a working life, and no stand-in. Its order plays no part. */
export function isFarDate({ dmy, mdy }: DateReadings): boolean {
  const date = dmy ?? mdy;
  return date !== undefined && !isWithinWorkingLife(date) && !isOpenEnd(date);
}

export function readDate(cell: string): DateReadings {
  if (cell.length > MAX_DATE_LENGTH) return {};
  const text = cell.length <= 10 ? cell.normalize("NFKC") : withoutTime(cell);

  const [, first, second, third] = NUMERIC.exec(text) ?? [];
  if (first && second && third) {
    if (first.length === 4) return inAnyOrder(calendarDate(first, Number(second), third));
    return {
      dmy: calendarDate(third, Number(second), first),
      mdy: calendarDate(third, Number(first), second),
      ymd: calendarDate(first, Number(second), third),
    };
  }
  const [, year, month, day] = COMPACT.exec(text) ?? [];
  if (year && month && day) return inAnyOrder(calendarDate(year, Number(month), day));
  if (/^\d+([.,]\d+)?$/.test(text)) return inAnyOrder(countedDate(Number(text.replace(",", "."))));
  return readWithMonthName(text);
}

export function isDate(cell: string): boolean {
  return Object.values(readDate(cell)).some(Boolean);
}

function withoutTime(cell: string): string {
  const text = cell.normalize("NFKC").replace(/\s+/g, " ");
  return text.replace(WEEKDAY, "").replace(ZONE_AFTER_DATE, "").replace(TIME, "");
}

function readWithMonthName(text: string): DateReadings {
  const [, before, middleName, after] = NAME_IN_MIDDLE.exec(text) ?? [];
  if (before && middleName && after) {
    const month = monthNumber(middleName);
    const yearLast = calendarDate(after, month, before);
    const yearFirst = calendarDate(before, month, after);
    if (before.length === 4 || after.length === 4) return inAnyOrder(yearLast ?? yearFirst);
    return { dmy: yearLast, mdy: yearLast, ymd: yearFirst };
  }
  const [, name, day, year] = NAME_FIRST.exec(text) ?? [];
  return name && day && year ? inAnyOrder(calendarDate(year, monthNumber(name), day)) : {};
}

/** A spreadsheet's day number, or Unix time. The latter counts only at midnight UTC, when its day is plain. */
function countedDate(count: number): string | undefined {
  if ((count >= SERIAL_OF_1950 && count < SERIAL_OF_2100) || count === LAST_SERIAL)
    return serialToDate(count);
  const milliseconds = count < 1e10 ? count * 1000 : count;
  const isMidnight = count > 1e7 && milliseconds < 5e12 && milliseconds % DAY_MS === 0;
  return isMidnight ? new Date(milliseconds).toISOString().slice(0, 10) : undefined;
}

function calendarDate(yearText: string, month: number | undefined, dayText: string): string | undefined {
  if (month === undefined || dayText.length > 2 || yearText.length % 2 === 1) return undefined;
  const century = Number(yearText) < CENTURY_PIVOT ? "20" : "19";
  const year = yearText.length === 2 ? century + yearText : yearText;
  const day = Number(dayText);
  const daysInMonth = new Date(Date.UTC(Number(year), month, 0)).getUTCDate();
  if (year === "0000" || month < 1 || month > 12 || day < 1 || day > daysInMonth) return undefined;
  return `${year}-${String(month).padStart(2, "0")}-${dayText.padStart(2, "0")}`;
}

function inAnyOrder(date: string | undefined): DateReadings {
  return { dmy: date, mdy: date, ymd: date };
}
