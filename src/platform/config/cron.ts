import { CronExpressionParser } from "cron-parser";
import { DAY_MS } from "../time/instant.js";

/** The values that a cron line allows, in order. January is 1, and Sunday is 0. */
export type Cron = Record<"minutes" | "hours" | "days" | "months" | "weekdays", number[]>;

/** Leaves out L, W, # and H, which are not standard. */
const PLAIN_FIELD =
  /^(?:[\d*,/-]|sun|mon|tue|wed|thu|fri|sat|jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)+$/i;

/** Eight years, so two leap days. */
const DATES = { first: Date.UTC(2024, 0, 1), count: 8 * 365 };

export function findCronFault(line: string): string | undefined {
  const fields = line.split(/\s+/);
  if (fields.length !== 5) {
    return 'must be a cron line of five fields, such as "0 2 * * *", or an interval of up to a year, such as 5s, 15m, 1h or 7d.';
  }
  const odd = fields.find((field) => !PLAIN_FIELD.test(field));
  if (odd)
    return `has the field "${odd}". Use only numbers, names such as MON or JAN, and the signs * , - and /.`;
  if (fields[2] !== "*" && fields[4] !== "*") {
    return "names both days of the month and days of the week, which schedulers read differently. Make one of them *.";
  }
  try {
    readCron(line);
    return undefined;
  } catch (error) {
    return `is no cron line (${(error as Error).message}). Its fields are minute, hour, day of the month, month and day of the week.`;
  }
}

export function readCron(line: string): Cron {
  const { minute, hour, dayOfMonth, month, dayOfWeek } = CronExpressionParser.parse(line).fields;
  return {
    minutes: [...minute.values],
    hours: [...hour.values],
    days: dayOfMonth.values.map(Number),
    months: [...month.values],
    weekdays: [...new Set(dayOfWeek.values.map((day) => Number(day) % 7))].sort(),
  };
}

export function nextTimeOf(line: string, after: Date, timeZone: string): Date {
  return CronExpressionParser.parse(line, { currentDate: after, tz: timeZone }).next().toDate();
}

/** The longest wait between two of its times, in milliseconds, where clocks never change. */
export function longestWaitOf(cron: Cron): number {
  const times = cron.hours.flatMap((hour) => cron.minutes.map((minute) => (hour * 60 + minute) * 60_000));
  const span = Math.max(...times) - Math.min(...times);
  return Math.max(longestStep(times), longestStep(datesOf(cron)) - span);
}

function datesOf({ days, months, weekdays }: Cron): number[] {
  return Array.from({ length: DATES.count }, (_, index) => new Date(DATES.first + index * DAY_MS))
    .filter((date) => months.includes(date.getUTCMonth() + 1))
    .filter((date) => days.includes(date.getUTCDate()) && weekdays.includes(date.getUTCDay()))
    .map(Number);
}

function longestStep(values: number[]): number {
  return Math.max(...values.map((value, index) => value - (values[index - 1] ?? value)));
}
