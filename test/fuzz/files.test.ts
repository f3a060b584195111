import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { parseConfig } from "../../mappings/config-file.js";
import { readRoster } from "../../mappings/read-roster.js";
import { type Mapping, mappingSchema } from "../../mappings/schema.js";
import { readDate } from "../../mappings/values/dates.js";
import { pathOf } from "../../src/directory/graph/fed/org-units.js";
import { sourceSchema } from "../../src/platform/config/source.js";
import { Calendar } from "../../src/platform/time/calendar.js";
import { faultOfMoment } from "../../src/platform/time/moment.js";
import { checkPayload } from "../../src/quarantine/reports/check.js";
import { payloadOf } from "../connectors/fixtures.js";
import { mappings } from "./mappings.js";
import { pinned } from "./pin.js";
import { csvFiles, noise, workbooks } from "./rosters.js";
import { Outcomes, SEARCH_TIME, search } from "./search.js";
import { sources } from "./sources.js";
import { damaged, ODD_DATES, unstorableIn } from "./values.js";

/** What is read must be fit to store, and to verify. */
async function check(bytes: Buffer, mapping: Mapping = {}, chunkBytes?: number): Promise<void> {
  const { rows, layout } = await readRoster(payloadOf(bytes, chunkBytes), mapping);
  expect(unstorableIn([rows, layout])).toBeUndefined();
  expect(rows.filter(({ line }) => !Number.isInteger(line) || line < 1 || line >= 2 ** 31)).toEqual([]);
  expect(unstorableIn(await checkPayload(payloadOf(bytes), mapping))).toBeUndefined();
}

describe("a file is read, or refused with a message", SEARCH_TIME, () => {
  it("if it is a damaged CSV file, in any encoding and dialect", async () => {
    const outcomes = new Outcomes();
    const property = fc.asyncProperty(csvFiles, fc.constantFrom(4096, 61), async (bytes, chunkBytes) => {
      await outcomes.attempt(() => check(bytes, {}, chunkBytes));
    });
    await fc.assert(property, search(100));
    expect(outcomes.balance).toBeGreaterThan(0.1);
  });

  it("if it is a damaged workbook", async () => {
    const outcomes = new Outcomes();
    const property = fc.asyncProperty(workbooks, async (make) => {
      await outcomes.attempt(async () => check(await make()));
    });
    await fc.assert(property, search(50));
    expect(outcomes.balance).toBeGreaterThan(0.1);
  });

  it("if it is noise", async () => {
    const property = fc.asyncProperty(noise, async (bytes) => {
      await check(bytes).catch((error) => expect(error.message).toMatch(/^roster\.csv/));
    });
    await fc.assert(property, search(80));
  });
});

describe("a mapping file", SEARCH_TIME, () => {
  const TOKENS = [
    "&a ",
    "*a",
    "<<: ",
    "? ",
    "!!binary ",
    "!!set ",
    "!!omap ",
    "!!timestamp ",
    "[",
    "{",
    "\n---\n",
  ];
  const parse = (text: string) => parseConfig("hr.yaml", text, mappingSchema, "mapping");

  it("that is damaged is fit to store, or refused with a message", async () => {
    const texts = mappings.chain((mapping) => fc.constantFrom(stringify(mapping), JSON.stringify(mapping)));
    const outcomes = new Outcomes();
    const property = fc.asyncProperty(damaged(texts.map(Buffer.from), TOKENS), async (bytes) => {
      expect(unstorableIn(await outcomes.attempt(() => parse(bytes.toString())))).toBeUndefined();
    });
    await fc.assert(property, search(400));
    expect(outcomes.balance).toBeGreaterThan(0.05);
  });

  it("with any transforms reads a roster, or is refused with a message", async () => {
    const outcomes = new Outcomes();
    const property = fc.asyncProperty(mappings, csvFiles, async (mapping, bytes) => {
      await outcomes.attempt(() => check(bytes, parse(JSON.stringify(mapping))));
    });
    await fc.assert(property, search(200));
    expect(outcomes.balance).toBeGreaterThan(0.03);
  });
});

it("a source file with a fault is fit to store, or refused with a message", SEARCH_TIME, async () => {
  const outcomes = new Outcomes();
  const property = fc.asyncProperty(sources, async (source) => {
    // It is only parsed, so nothing need be there.
    const text = JSON.stringify(pinned(source, { port: 1, file: "roster.csv" }));
    const parsed = await outcomes.attempt(() => parseConfig("hr.yaml", text, sourceSchema, "source file"));
    expect(unstorableIn(parsed)).toBeUndefined();
  });
  await fc.assert(property, search(200));
  expect(outcomes.balance).toBeGreaterThan(0.1);
});

describe("a damaged date", SEARCH_TIME, () => {
  const FORMS = [
    "2003-06-17T23:30:00-08:00",
    "17 juin 2003",
    "Jun 17, 2003",
    "20030617",
    "37789",
    "1055808000",
  ];
  const originals = fc.constantFrom(...ODD_DATES, ...FORMS).map((text) => Buffer.from(text));
  const dates = damaged(originals, [..."0123456789-/.:TZ+ ", "00", "99", "年", "９"]).map(String);

  it("in a cell is a day of the calendar, or nothing", () => {
    const days = fc
      .sample(dates, search(3000))
      .flatMap((text) => Object.values(readDate(text)).filter(Boolean));
    expect(days.filter((day) => new Date(day).toJSON()?.slice(0, 10) !== day)).toEqual([]);
    expect(days.length).toBeGreaterThan(500);
  });

  it("in a request is an instant in any zone, or has a fault", () => {
    const moments = fc.sample(dates, search(3000)).filter((text) => !faultOfMoment(text));
    const calendars = ["UTC", "Pacific/Kiritimati", "America/Sao_Paulo"].map((zone) => new Calendar(zone));
    expect(moments.filter((text) => calendars.some((one) => Number.isNaN(one.parse(text))))).toEqual([]);
    expect(moments.length).toBeGreaterThan(100);
  });
});

it("a department of one long cell is no more than 101 org units", () => {
  expect(pathOf("a/".repeat(100_000))).toHaveLength(101);
  expect(pathOf(`a${" ".repeat(1_000_000)}b`)).toHaveLength(1);
});
