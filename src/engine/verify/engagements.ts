import { compareText } from "../../platform/lists.js";
import { isEmployedAs } from "./employment.js";
import type { Alias } from "./merge.js";
import { statusOf } from "./reading.js";

/**
 * Of a person's aliases, the strongest first, those whose engagement has ended and been followed by another:
 * an employee who left in October, and whom an agency lists with a hire date in December.
 */
export function findFormerEngagements(aliases: readonly Alias[]): Alias[] {
  const firstLive = aliases.findIndex(({ reading }) => statusOf(reading) !== "terminated");
  if (firstLive < 1) return [];
  const ended = aliases.slice(0, firstLive);
  const lastDays = ended.map(({ claim }) => claim.lastDay ?? "9999").sort(compareText);
  const lastDay = lastDays.at(-1) as string;
  const isNew = ({ reading }: Alias): boolean =>
    reading.kind === "readable" && isEmployedAs(reading.status) && (reading.record.hireDate ?? "") > lastDay;
  return aliases.slice(0, Math.max(0, aliases.findIndex(isNew)));
}
