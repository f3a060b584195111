import { isWithinWorkingLife, WORKING_LIFE } from "../../../mappings/values/dates.js";

const MOMENT =
  /^(\d{4}-\d\d-\d\d)([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-4])(:?[0-5]\d)?)?)?$/;

/** What to tell whoever gave this as a date or time. Nothing, if a `Calendar` can parse it. */
export function faultOfMoment(text: string): string | undefined {
  const date = MOMENT.exec(text)?.[1];
  if (date && date >= "1000" && new Date(date).toJSON()?.startsWith(date)) return undefined;
  return "Give a date or time such as 2026-03-01, 2026-03-01T09:30 or 2026-03-01T09:30:00Z.";
}

/** The same for the time that a change takes effect, where a mistyped year would be published. */
export function faultOfEffective(text: string): string | undefined {
  const fault = faultOfMoment(text);
  if (fault || isWithinWorkingLife(text.slice(0, 10))) return fault;
  const { firstYear, lastYear } = WORKING_LIFE;
  return `That is far outside a working life. Give a date from ${firstYear} to ${lastYear}.`;
}
