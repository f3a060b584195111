const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

const LONGEST_RELATIVE_MS = 7 * 86_400_000;

export function dayOf(time: string, timeZone: string): string {
  return new Date(time).toLocaleDateString("en-GB", { timeZone, dateStyle: "medium" });
}

export function timeOf(time: string, timeZone: string): string {
  return new Date(time).toLocaleString("en-GB", { timeZone, dateStyle: "medium", timeStyle: "short" });
}

/** ISO 8601 in the time zone, with its offset: 2027-03-01T14:05:09.120+01:00. */
export function localTimeOf(time: string | number, timeZone: string): string {
  const date = new Date(time);
  // Swedish writes dates as ISO 8601 does.
  const [day, clock, zone = ""] = date
    .toLocaleString("sv-SE", { timeZone, timeZoneName: "longOffset" })
    .split(" ");
  const offset = zone.slice("GMT".length).replace("\u2212", "-") || "Z";
  return `${day}T${clock}${date.toISOString().slice(-5, -1)}${offset}`;
}

/** As a date field has it. */
export function isoDayOf(time: string | number, timeZone: string): string {
  return localTimeOf(time, timeZone).slice(0, 10);
}

/** "3 hours ago", or the date once it is over a week away. */
export function relativeTimeOf(time: string, timeZone: string): string {
  const offset = Date.parse(time) - Date.now();
  if (Math.abs(offset) > LONGEST_RELATIVE_MS) return dayOf(time, timeZone);
  const unit = UNITS.find(([, length]) => Math.abs(offset) >= length);
  if (!unit) return offset > 5000 ? "within a minute" : "just now";
  return new Intl.RelativeTimeFormat("en").format(Math.trunc(offset / unit[1]), unit[0]);
}

export function durationOf(from: string, to: string): string {
  const seconds = Math.max(Date.parse(to) - Date.parse(from), 0) / 1000;
  if (seconds < 0.1) return "under 0.1 s";
  return seconds < 90 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} min`;
}
