import { wordKey } from "./words.js";

const ENGLISH = "january february march april may june july august september october november december".split(
  " ",
);
const OTHER_LOCALES = ["de", "fr", "es", "pt", "it", "nl", "sv", "da", "pl", "tr", "ru"];

let otherNames: Map<string, number> | undefined;

/** The month, from 1, that a name or its abbreviation stands for. */
export function monthNumber(name: string): number | undefined {
  const key = wordKey(name);
  const english = key.length >= 3 ? ENGLISH.findIndex((month) => month.startsWith(key)) : -1;
  if (english !== -1) return english + 1;
  otherNames ??= loadOtherNames();
  return otherNames.get(key);
}

function loadOtherNames(): Map<string, number> {
  const names = new Map<string, number>();
  for (const locale of OTHER_LOCALES) {
    for (const length of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(locale, { day: "numeric", month: length, timeZone: "UTC" });
      for (let month = 1; month <= 12; month++) {
        const name = format.formatToParts(Date.UTC(2000, month - 1)).find((part) => part.type === "month");
        if (name) names.set(wordKey(name.value), month);
      }
    }
  }
  return names;
}

export function monthName(month: number): string {
  const name = ENGLISH[month - 1] ?? "";
  return name.charAt(0).toUpperCase() + name.slice(1);
}
