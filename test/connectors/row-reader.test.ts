import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanCell } from "../../connectors/file/clean-cell.js";
import { RowParser } from "../../connectors/file/csv/row-parser.js";
import { RowReader } from "../../connectors/file/csv/row-reader.js";

async function read(Reader: typeof RowReader | typeof RowParser, delimiter: string, pieces: string[]) {
  const rows: { cells: string[]; line: number; lineCount: number }[] = [];
  const reader = new Reader(delimiter, ({ cells, line, lineCount }) => {
    const cleaned = cells.map(cleanCell);
    if (cleaned.some((cell) => cell !== "")) rows.push({ cells: cleaned, line, lineCount });
  });
  for (const piece of pieces) reader.feed(piece);
  return { rows, openQuoteOn: (await reader.finish()) ? undefined : reader.currentLine };
}

test("splitting the lines without quotes gives the rows that csv-parse alone would", async () => {
  const anyToken = fc.constantFrom("a", "é", " ", "\t", ",", ",", "\n", "\n", '"', '""', '"b,c"', '"d\ne"');
  const anyPieces = fc.array(fc.string({ unit: anyToken, maxLength: 12 }), { maxLength: 6 });

  await fc.assert(
    fc.asyncProperty(anyPieces, fc.constantFrom(",", "\t"), async (pieces, delimiter) => {
      expect(await read(RowReader, delimiter, pieces)).toEqual(await read(RowParser, delimiter, pieces));
    }),
    { seed: 4, numRuns: 3000 },
  );
});
