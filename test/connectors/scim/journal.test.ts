import fc from "fast-check";
import { expect, test } from "vitest";
import { type Entry, isResource, journalOf, lineOf, readJournal } from "../../../connectors/scim/journal.js";
import { InputError } from "../../../src/platform/errors.js";

const END: Entry = { complete: ["User"], notes: [] };

function entryOf(title: unknown): Entry {
  return { type: "User", id: "p1", resource: { title } };
}

test("entries come back whatever the chunks", async () => {
  const titles = fc.array(
    fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\n", "\u2028", "\ud800", "\ufeff")),
  );
  await fc.assert(
    fc.asyncProperty(titles, fc.infiniteStream(fc.nat(40)), async (texts, sizes) => {
      const entries = [...texts.map(entryOf), END];
      let rest = Buffer.from(entries.map(lineOf).join(""));
      async function* open() {
        for (const size of sizes) {
          if (rest.length === 0) return;
          yield rest.subarray(0, size);
          rest = rest.subarray(size);
        }
      }

      expect(await readJournal({ name: "pull", size: rest.length, open })).toEqual(entries);
    }),
    { seed: 12, numRuns: 200 },
  );
});

test("a journal of several chunks can be read twice", async () => {
  const entries = [entryOf("é".repeat(1_500_000)), END];
  const journal = journalOf("pull", entries.map(lineOf));

  expect(await readJournal(journal)).toEqual(entries);
  expect((await readJournal(journal)).map(isResource)).toEqual([true, false]);
});

test("a last line needs no line end", async () => {
  expect(await readJournal(journalOf("pull", [lineOf(END).trim()]))).toEqual([END]);
});

test.each(['{"type":"Us', "null\n", "{}\n"])(
  "the damaged line %j is reported by its number",
  async (line) => {
    const reading = readJournal(journalOf("pull", [lineOf(END), line]));

    await expect(reading).rejects.toThrow(InputError);
    await expect(reading).rejects.toThrow("pull, line 2");
  },
);
