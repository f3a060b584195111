import fc from "fast-check";
import { expect, test } from "vitest";
import type { Entry } from "../../../connectors/folder/disk.js";
import { dateOf } from "../../../connectors/folder/name-date.js";
import { chooseFile, type Mark, markOf } from "../../../connectors/folder/order.js";

const START = Date.parse("2024-06-01");
const HOUR = 3_600_000;

function entry(name: string, modifiedAt = START): Entry {
  return { name, path: name, type: "file", size: 1, modifiedAt };
}

function take(rosters: Entry[], at: number, taken?: Mark): Mark | undefined {
  const file = chooseFile(rosters, taken);
  return file ? markOf({ file, sha256: "", hasEveryone: true }, { at, rosters }, taken) : taken;
}

test.each([
  ["people-2024-03-01.csv", "20240301"],
  ["20240301_people (1).csv", "20240301"],
  ["people_2024.03.01T09-30-15.csv", "20240301093015"],
  ["people20240301093015123.csv", "20240301093015123"],
  ["people 2024-01-01_2024-01-31.csv", "20240131"],
  ["people-20240101-20240131.csv", "20240131"],
  ["people-2024-06-02.csv", "20240602"],
  ["people-2024-07-01.csv", undefined],
  ["people-20122023.csv", undefined],
  ["people-9920240301.csv", undefined],
  ["people.csv", undefined],
])("the date in the name %s is %s", (name, date) => {
  expect(dateOf(entry(name))).toBe(date);
});

test("equal times are settled by name, and a file that comes later with that time is new", () => {
  const [nine, ten, late] = [entry("export-9.csv"), entry("export-10.csv"), entry("a.csv")];
  const taken = take([ten, nine], START + HOUR);
  expect(taken?.file).toBe(ten);
  expect(chooseFile([nine], taken)).toBeUndefined();
  expect(chooseFile([nine, ten, late], taken)).toBe(late);
});

test("a correction for the same day is taken, with or without a time in its name", () => {
  const first = entry("people-20240301-0900.csv");
  const corrected = entry("people-20240301-fixed.csv", START + HOUR);
  expect(chooseFile([first, corrected], take([first], START))).toBe(corrected);
});

test("a file with no date does not open the way for an old export", () => {
  const march = take([entry("people-2024-03-01.csv")], START);
  const undated = take([entry("people.csv", START + HOUR)], START + HOUR, march);
  expect(chooseFile([entry("people-2024-02-01.csv", START + 2 * HOUR)], undated)).toBeUndefined();
});

test("a file from the future that failed does not hide the next from a schedule", () => {
  const [failed, next] = [entry("a.csv", START + 999 * HOUR), entry("b.csv", START + HOUR)];
  expect(chooseFile([failed, next], undefined, take([failed], START))).toBe(next);
});

const steps = <Step extends string>(...kinds: Step[]) =>
  fc.array(fc.record({ kind: fc.constantFrom(...kinds), which: fc.nat() }), { maxLength: 30 });

/** Plays an hour for each step, and checks that what is taken is always the last export made. */
function play(
  script: { kind: string; which: number }[],
  nameOf: (number: number) => string,
  clock: (now: number, kind: string) => number,
): void {
  const folder = new Map<string, Entry>();
  const names: string[] = [];
  let taken: Mark | undefined;
  for (const [index, { kind, which }] of script.entries()) {
    const now = START + index * HOUR;
    const old = names[which % names.length];
    if (kind === "delete" && old) folder.delete(old);
    else if (kind === "again" && old) folder.set(old, entry(old, clock(now, kind)));
    else {
      const name = nameOf(names.length);
      names.push(name);
      folder.set(name, entry(name, clock(now, kind)));
    }
    taken = take([...folder.values()], now + 1000, taken);
    expect(taken?.file.name).toBe(names.at(-1));
  }
}

const skews = fc.integer({ min: -48, max: 48 }).map((hours) => hours * HOUR);
const options = { seed: 6, numRuns: 100 };

test("dated exports are taken in order, whatever is deleted or uploaded again, on any clock", () => {
  const nameOf = (day: number) => `people-2024-03-${String(day + 1).padStart(2, "0")}.csv`;
  const property = fc.property(steps("export", "delete", "again"), skews, (script, skew) =>
    play(script, nameOf, (now) => now + skew),
  );
  fc.assert(property, options);
});

test("other exports are taken in order too, though the clock is ahead and some times are far ahead", () => {
  const property = fc.property(steps("export", "delete", "future"), skews, (script, skew) =>
    play(
      script,
      (number) => `${99 - number}.csv`,
      (now, kind) => now + Math.abs(skew) + (kind === "future" ? 5 * HOUR : 0),
    ),
  );
  fc.assert(property, options);
});
