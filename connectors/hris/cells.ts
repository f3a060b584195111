import { z } from "zod";

/** Vendors leave an unset value out, or give null. */
export const maybeText = z.string().nullish();

/** Holds its row, where a blank status on a lone row would mean that the person is employed. */
export const NO_STATUS = "Not given";

/** A list or an object is a blank. */
export function cellOf(value: unknown): string {
  if (typeof value === "string") return value;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : "";
}

/** A rehire often keeps the last day of the spell before, which says nothing of this one. */
export function lastDayOfSpell(hireDate: string, lastDay: string): string {
  return lastDay < hireDate ? "" : lastDay;
}
