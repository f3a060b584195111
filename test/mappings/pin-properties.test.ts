import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { stringify as toYaml } from "yaml";
import type { Mapping } from "../../mappings/schema.js";
import { InputError } from "../../src/platform/errors.js";
import { casesOf } from "../support/depth.js";
import { mappingOf, rosterOf } from "./fixtures.js";

const today = "2030-05-10";

/** Each has cells whose meaning a whole column could sway. */
const COLUMNS: Record<string, string[]> = {
  Vorname: ["Ana", "BO", "NULL", ""],
  Name: ["Ruiz", "Ana Ruiz", "NULL", "LI"],
  Email: ["a@example.com", "b@example.com", "", "login"],
  Manager: ["0", "1", "2", "a@example.com", "Ana Ruiz", '"Ruiz, Ana"', "Ruiz, Ana", ""],
  Title: ["Buyer", "Ms", "17", ""],
  Position: ["P1", "Clerk", ""],
  FTE: ["1", "0.5", "40", "100", ""],
  Status: ["Active", "T", "Full-Time", "", "Green"],
  "Terminated?": ["x", "", "no"],
  "Hire Date": ["03/04/2021", "25/12/2020", "12/25/2020", "2020-01-01", ""],
  Left: ["2029-01-01", "05/06/2029", "yes", ""],
  Locked: ["TRUE", "FALSE", "", "maybe"],
  "End Date": ["2028-01-01", "2032-01-01", ""],
  "Contract End": ["2028-01-01", "13/01/2032", ""],
};

const MAPPINGS: (Mapping | undefined)[] = [
  undefined,
  { transforms: { id: [{ prefix: "E" }], manager: [{ prefix: "E" }] } },
  { statuses: { Green: "active" }, dateOrder: "dmy" },
];

const files = fc.subarray(Object.keys(COLUMNS), { minLength: 1 }).chain((headers) => {
  const row = fc.tuple(...headers.map((header) => fc.constantFrom(...(COLUMNS[header] ?? []))));
  return fc.array(row, { minLength: 1, maxLength: 6 }).chain((cells) => {
    const rows = cells.map((values, id) => [String(id), ...values]);
    return fc.record({
      header: fc.constant(["id", ...headers]),
      rows: fc.constant(rows),
      some: fc.shuffledSubarray(rows, { minLength: 1 }),
      mapping: fc.constantFrom(...MAPPINGS),
    });
  });
});

async function attempt(table: string[][], mapping?: Mapping, options = {}) {
  try {
    return await rosterOf([stringify(table).trimEnd()], mapping, { today, ...options });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

it("reads a row by its cells and the pin, whichever rows stand beside it", async () => {
  let compared = 0;
  const property = fc.asyncProperty(files, async ({ header, rows, some, mapping }) => {
    const whole = await attempt([header, ...rows], mapping);
    if (!whole) return;
    const pin = JSON.parse(JSON.stringify(whole.pin));
    const again = await attempt([header, ...rows], undefined, { pin });
    // Dates may plainly contradict an order that was given.
    if (!again && mapping?.dateOrder) return;
    expect([again?.rows, again?.pin]).toEqual([whole.rows, whole.pin]);

    for (const partial of [false, true]) {
      const part = await attempt([header, ...some], undefined, { pin, partial, lastRecords: async () => [] });
      if (!part) continue;
      compared++;
      expect(part.rows.map(({ record }) => record)).toEqual(
        some.map(([id]) => whole.rows[Number(id)]?.record),
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: casesOf(400) });
  expect(compared).toBeGreaterThan(casesOf(400));
});

it("prints a pin that, as a mapping file, reads the file as detection did", async () => {
  const property = fc.asyncProperty(files, async ({ header, rows, mapping }) => {
    const detected = await attempt([header, ...rows], mapping);
    fc.pre(detected !== undefined);
    const mapped = await attempt([header, ...rows], mappingOf(toYaml(detected?.pin?.mapping)));
    expect([mapped?.rows, mapped?.pin]).toEqual([detected?.rows, detected?.pin]);
  });
  await fc.assert(property, { seed: 2, numRuns: casesOf(300) });
});
