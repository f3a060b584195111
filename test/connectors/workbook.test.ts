import { describe, expect, it } from "vitest";
import {
  type Cell,
  CUSTOM_DATE_STYLE,
  DATE_STYLE,
  FIVE_DIGIT_STYLE,
  rowsOf,
  tableOf,
  workbookOf,
  workbookParts,
  zipOf,
} from "./fixtures.js";

const STAFF: Cell[][] = [["Staff list"], [], ["id", "name", "manager"], [1, "Ana & Co"], [], [2, null, 1]];

describe("a workbook", () => {
  it.each(["-1", "4.5", "4294967296", "Infinity"])(
    "is damaged if a row has the number %s",
    async (number) => {
      const parts = workbookParts({ Staff: STAFF });
      const path = "xl/worksheets/sheet0.xml";
      parts[path] = parts[path].replace('<row r="6"', `<row r="${number}"`);
      await expect(tableOf(await zipOf(parts))).rejects.toThrow("damaged");
    },
  );

  it("is known by its content, and keeps the sheet's row numbers", async () => {
    const table = await tableOf(await workbookOf({ Staff: STAFF }));
    expect(table.format).toBe('workbook, sheet "Staff"');
    expect(table.lines).toEqual([4, 6]);
    expect(table.misaligned.size).toBe(0);
    expect(rowsOf(table)).toEqual([
      ["1", "Ana & Co", ""],
      ["2", "", "1"],
    ]);
  });

  it.each([
    ["a date", DATE_STYLE, "<v>37789</v>", "2003-06-17"],
    ["a date and time in a custom format", CUSTOM_DATE_STYLE, "<v>37789.99</v>", "2003-06-17"],
    ["zeros that a format adds", FIVE_DIGIT_STYLE, "<v>42</v>", "00042"],
    ["a long number stored with an exponent", "", "<v>1.23456789012E11</v>", "123456789012"],
    ["a number that lost digits", "", "<v>12345678901234500000</v>", "1.23456789012345E+19"],
    ["a fraction", "", "<v>0.80000000000000004</v>", "0.8"],
    ["a boolean", 't="b"', "<v>0</v>", "FALSE"],
    ["a formula's result", 't="str"', "<f>A1</f><v>Ana</v>", "Ana"],
    ["a formula never calculated", "", "<f>A1</f><v/>", "#VALUE!"],
    ["rich text", 't="inlineStr"', "<is><r><t>A</t></r><r><t>na</t></r><rPh><t>x</t></rPh></is>", "Ana"],
    ["escapes that cannot be stored", 't="inlineStr"', "<is><t>A_x0000_n_xD800_a</t></is>", "Ana"],
  ])("reads %s", async (_, attributes, xml, expected) => {
    const rows = [
      ["id", "name"],
      [1, { attributes, xml }],
    ];
    expect(rowsOf(await tableOf(await workbookOf({ Staff: rows })))).toEqual([["1", expected]]);
  });

  it("counts days from 1904 when it says so", async () => {
    const rows = [
      ["id", "hired"],
      [1, { attributes: DATE_STYLE, xml: "<v>36327</v>" }],
    ];
    const table = await tableOf(await workbookOf({ Staff: rows }, { from1904: true }));
    expect(rowsOf(table)).toEqual([["1", "2003-06-17"]]);
  });

  it("finds the roster behind a cover sheet and a hidden copy", async () => {
    const file = await workbookOf({ Cover: [["Made by HR"]], Old: STAFF, Staff: STAFF }, { hidden: ["Old"] });
    const table = await tableOf(file);
    expect(table.format).toContain('"Staff"');
    expect(table.notes[0]).toContain('Not read: "Cover"');
  });

  it("asks which of two rosters to read, and follows the answer", async () => {
    const file = await workbookOf({ Leavers: STAFF, Staff: STAFF });
    await expect(tableOf(file)).rejects.toThrow('"Leavers", "Staff". Set sheet');
    await expect(tableOf(file, { sheet: "People" })).rejects.toThrow('no sheet "People"');
    expect((await tableOf(file, { sheet: "staff" })).format).toContain('"Staff"');
  });

  it("is refused when cut off, empty, or another kind of zip file", async () => {
    const file = await workbookOf({ Staff: STAFF });
    await expect(tableOf(file.subarray(0, -40))).rejects.toThrow("damaged workbook");
    await expect(tableOf(await workbookOf({ Staff: [] }))).rejects.toThrow("is empty");
    await expect(tableOf(await zipOf({ "staff.csv": "id" }))).rejects.toThrow("a zip archive");
    await expect(tableOf(await zipOf({ "content.xml": "<a/>" }))).rejects.toThrow("OpenDocument");
  });
});
