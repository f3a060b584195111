import type { Entry } from "./disk.js";

// A name's date is kept as its digits, year first: 20240301, or 202403010900 with a time.

const DAY = String.raw`(?:19|20)\d\d[-_.]?(?:0[1-9]|1[0-2])[-_.]?(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:[01]\d|2[0-3])[-_.:]?[0-5]\d(?:[-_.:]?[0-5]\d(?:\d{3})?)?`;
const DATED = new RegExp(String.raw`(?<!\d)${DAY}(?:[-_.T ]?(?!${DAY}(?!\d))${TIME})?(?!\d)`, "g");

/** The writer may be in any time zone. */
const LEEWAY_MS = 24 * 60 * 60_000;

/** A date after the file was written is not that of an export, and would shut out every file until then. */
export function dateOf({ name, modifiedAt }: Entry): string | undefined {
  const lastDay = digitsOf(new Date(Math.min(modifiedAt, Date.now()) + LEEWAY_MS).toISOString());
  const dates = (name.match(DATED) ?? []).map(digitsOf);
  return latestOf(dates.filter((date) => date.slice(0, 8) <= lastDay.slice(0, 8)));
}

export function latestOf(dates: (string | undefined)[]): string | undefined {
  return dates.filter(Boolean).sort().at(-1);
}

/** False where it cannot be told: without both dates, or on one day without both times. */
export function isBefore(one: string | undefined, other: string | undefined): boolean {
  if (!one || !other) return false;
  return one.slice(0, other.length) < other.slice(0, one.length);
}

function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}
