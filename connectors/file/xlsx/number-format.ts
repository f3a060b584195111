import { LAST_SERIAL, serialToDate } from "../serial-date.js";

const DAYS_FROM_1900_TO_1904 = 1462;
/** A spreadsheet keeps 15 digits, and turns any further ones into zeros. */
const EXACT_DIGITS = 15;
/** Excel takes no longer code, and the search for literals is quadratic. */
const MAX_CODE_LENGTH = 255;
const BUILT_IN_DATE_FORMATS = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58]);

/** The part of a cell's format that changes what its number means. */
export interface NumberFormat {
  isDate: boolean;
  /** A format such as `00000` shows leading zeros that the number does not hold. */
  digits: number;
}

export function numberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) return { isDate: BUILT_IN_DATE_FORMATS.has(id), digits: 0 };
  const withoutLiterals = code.slice(0, MAX_CODE_LENGTH).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return { isDate: /[dy]/i.test(withoutLiterals), digits: /^0{2,30}$/.test(code) ? code.length : 0 };
}

export function formatNumber(stored: string, format: NumberFormat | undefined, from1904: boolean): string {
  const value = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(value)) return stored;
  if (format?.isDate) {
    const serial = from1904 ? value + DAYS_FROM_1900_TO_1904 : value;
    if (value >= 1 && serial < LAST_SERIAL + 1) return serialToDate(serial);
  }
  // Shown as a spreadsheet shows it, so that a long id which lost its last digits is seen as damaged.
  if (Math.abs(value) >= 10 ** EXACT_DIGITS) return value.toExponential().toUpperCase();
  if (!Number.isInteger(value)) return String(Number(value.toPrecision(EXACT_DIGITS)));
  return value < 0 ? String(value) : String(value).padStart(format?.digits ?? 0, "0");
}
