import fc from "fast-check";
import { expect, test } from "vitest";
import { copyRows } from "../../../src/platform/db/copy.js";
import { inTransaction, selectTuples } from "../../../src/platform/db/database.js";
import { fileDatabase } from "../../support/database.js";

const { database } = await fileDatabase();

const anyTime = fc.date({ min: new Date("0100-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const anyText = fc
  .tuple(fc.string({ unit: "binary" }), fc.constantFrom(1, 1, 1, 10_000))
  .map(([text, times]) => text.replaceAll("\0", "").repeat(times));

const COLUMNS = {
  text: anyText,
  uuid: fc.uuid(),
  boolean: fc.boolean(),
  integer: fc.integer(),
  float8: fc.double(),
  date: anyTime.map((time) => time.toISOString().slice(0, 10)),
  timestamptz: anyTime,
};

test("rows of every type, of any size and with nulls, come back from COPY as they went in", async () => {
  const columns = Object.keys(COLUMNS);
  const anyRow = fc.tuple(...Object.values(COLUMNS).map((cell) => fc.option<unknown>(cell)));

  await fc.assert(
    fc.asyncProperty(fc.array(anyRow), (rows) =>
      inTransaction(database, async (tx) => {
        const definitions = columns.map((type) => `"${type}" ${type}`).join(", ");
        await tx.query(
          `create temporary table copied (place serial, note text, ${definitions}) on commit drop`,
        );

        await copyRows(tx, { table: "copied", shared: { note: "é" }, columns }, rows, (row) => row as never);

        const copied = await selectTuples(tx, "select * from copied order by place", []);
        expect(copied).toEqual(rows.map((row, index) => [index + 1, "é", ...row]));
      }),
    ),
    { seed: 5, numRuns: 100 },
  );
});
