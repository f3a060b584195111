import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readRoster } from "../../mappings/read-roster.js";
import type { Roster } from "../../mappings/roster.js";
import { InputError } from "../../src/platform/errors.js";
import { payloadOf, workbookOf } from "../connectors/fixtures.js";
import { casesOf } from "../support/depth.js";

const HEADER = ["Employee ID", "Name", "Email", "Manager", "Status", "Hire Date"];

const row = fc.tuple(
  fc.constantFrom("1", "2", "3.0", "004", "E5", "", "1.2E+11"),
  fc.constantFrom("Ana Ruiz", "Li, Bo", 'Cy "C" Ode', "Zoë; Иван", "Two\nLines", "Null", ""),
  fc.constantFrom("a@example.com", "b@example.com", "", "N/A", "login"),
  fc.constantFrom("1", "3", "4", "a@example.com", "Ana Ruiz", "", "NULL"),
  fc.constantFrom("Active", "T", "Leave", "", "Unheard of"),
  fc.constantFrom("03/04/2021", "25/12/2020", "12/25/2020", "2020-01-01", "87/06/17", "", "soon"),
);

const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  form: fc.constantFrom("utf8", "utf16le", "workbook"),
  quoted: fc.boolean(),
  title: fc.boolean(),
  columns: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  chunkBytes: fc.integer({ min: 20, max: 500 }),
});

/** The roster, or nothing when the file is refused. Any other error fails the test. */
async function attempt(content: string | Buffer, chunkBytes?: number): Promise<Roster | undefined> {
  try {
    return await readRoster(payloadOf(content, chunkBytes), {});
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function essence(roster: Roster | undefined): unknown {
  const records = roster?.rows.map(({ record }) => JSON.stringify(record));
  return { ...roster?.layout, format: undefined, records: records?.toSorted() };
}

describe("any roster", () => {
  it("gives the same records and layout in any row order, column order and dialect", async () => {
    const orders = fc
      .array(row, { minLength: 1, maxLength: 8 })
      .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })));
    const property = fc.asyncProperty(orders, dialect, async ([rows, shuffled], saved) => {
      const table = [HEADER, ...shuffled].map((cells) => saved.columns.map((column) => cells[column] ?? ""));
      if (saved.title) table.unshift(["Staff report"], [""]);
      const text = stringify(table, { delimiter: saved.delimiter, quoted: saved.quoted });
      const file =
        saved.form === "workbook"
          ? await workbookOf({ Staff: table })
          : Buffer.from(`\ufeff${text.replaceAll("\n", saved.lineEnd)}`, saved.form);
      const clean = await attempt(stringify([HEADER, ...rows]));
      expect(essence(await attempt(file, saved.chunkBytes))).toEqual(essence(clean));
    });
    await fc.assert(property, { seed: 1, numRuns: casesOf(150) });
  });

  it("is read or refused whatever its bytes, and holds nothing that PostgreSQL refuses", async () => {
    const table = [HEADER, ...fc.sample(row, { seed: 2, numRuns: 6 })];
    const text = stringify(table);
    const starts = [Buffer.alloc(0), Buffer.from(text), Buffer.from(`\ufeff${text}`, "utf16le")];
    const files = fc.constantFrom(...starts, await workbookOf({ Staff: table }));
    const property = fc.asyncProperty(
      files,
      fc.nat(),
      fc.uint8Array(),
      fc.nat(12),
      async (file, at, noise, cut) => {
        const offset = at % (file.length + 1);
        const roster = await attempt(
          Buffer.concat([file.subarray(0, offset), noise, file.subarray(offset + cut)]),
        );
        expect(JSON.stringify(roster ?? null)).not.toMatch(/\\u(0000|d[89a-f])/);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: casesOf(400) });
  });

  it("reports progress and lets other work run while it is read", async () => {
    const rows = Array.from({ length: 20_000 }, (_, index) => `${index},Person number ${index}\n`);
    const payload = payloadOf(`id,name\n${rows.join("")}`);
    const events: (number | "turn")[] = [];
    const onProgress = (bytesRead: number): void => {
      events.push(bytesRead);
      setImmediate(() => events.push("turn"));
    };
    await readRoster(payload, {}, { onProgress });
    expect(events[1]).toBe("turn");
    expect(events.slice(-2)).toEqual([payload.size, "turn"]);
  });
});
