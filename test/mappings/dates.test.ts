import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readRoster } from "../../mappings/read-roster.js";
import type { Mapping } from "../../mappings/schema.js";
import { isWithinWorkingLife } from "../../mappings/values/dates.js";
import { payloadOf } from "../connectors/fixtures.js";
import { columnOf, faultsOf, pinOf, recordsOf } from "./fixtures.js";

async function hireDates(cells: string[], mapping?: Mapping): Promise<(string | undefined)[]> {
  return (await columnOf("Hire Date", cells, mapping)).map((record) => record.hireDate);
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe("dates", () => {
  it.each([
    "2003-06-17",
    "2003/6/17",
    "17/06/03",
    "17.06.2003",
    "6/17/2003 11:30 PM",
    "17-JUN-03",
    "17JUN2003",
    "Jun 17, 2003",
    "Tuesday, June 17th, 2003",
    "17 juin 2003",
    "2003-06-17 00:00:00.000",
    "2003-06-17T23:30:00-08:00",
    "2003-06-17-07:00",
    "20030617",
    "20030617000000.0Z",
    "37789",
    "37789.75",
    "1055808000",
  ])("reads %s", async (cell) => {
    expect(await hireDates([cell])).toEqual(["2003-06-17"]);
  });

  it.each(["Pacific/Kiritimati", "America/Los_Angeles"])("are the same in %s", async (zone) => {
    vi.stubEnv("TZ", zone);
    expect(await hireDates(["2020-01-01", "43831", "Jan 1, 2020"])).toEqual(Array(3).fill("2020-01-01"));
  });

  it("takes the order from any row of the column", async () => {
    expect(await hireDates(["03/04/2021", "25/12/2020"])).toEqual(["2021-04-03", "2020-12-25"]);
    expect(await hireDates(["03/04/2021", "12/25/2020"])).toEqual(["2021-03-04", "2020-12-25"]);
  });

  it("takes the order from a date column that is not mapped", async () => {
    expect(await recordsOf(["id,Hire Date,Birthday", "1,03/04/2021,12/25/1980"])).toEqual([
      { id: "1", hireDate: "2021-03-04" },
    ]);
  });

  it("asks when nothing settles the order", async () => {
    await expect(hireDates(["01/01/2020", "03/04/2021"])).rejects.toThrow(
      'roster.csv, line 3: hire date "03/04/2021" could be 3 April or 4 March, and no other row settles it.\n' +
        "Set dateOrder to dmy or mdy in the mapping.",
    );
    expect(await hireDates(["03/04/2021"], { dateOrder: "mdy" })).toEqual(["2021-03-04"]);
  });

  it("remembers the order of an earlier sync, across one without dates", async () => {
    const first = await pinOf(["id,Hire Date", "1,12/25/2020"]);
    const pin = await pinOf(["id,Title", "1,Buyer"], {}, { pin: first, partial: true });
    const [record] = await recordsOf(["id,Hire Date", "2,03/04/2021"], {}, { pin, partial: true });
    expect(record?.hireDate).toBe("2021-03-04");
  });

  it("refuses a column that mixes orders", async () => {
    await expect(hireDates(["25/12/2020", "12/25/2020"])).rejects.toThrow(/line 2: .* day first .* line 3/);
  });

  it("puts a two-digit year first only when the column or the mapping says so", async () => {
    expect(await hireDates(["03/06/17", "87/06/21"])).toEqual(["2003-06-17", "1987-06-21"]);
    expect(await hireDates(["17/06/03"], { dateOrder: "ymd" })).toEqual(["2017-06-03"]);
  });

  it.each(["", "NULL", "N/A", "-", "0000-00-00", "9999-12-31", "12/31/9999", "2958465", "1900-01-01"])(
    "makes no leaver of a termination date of %j",
    async (cell) => {
      expect(await columnOf("Termination Date", [cell])).toEqual([{ id: "1" }]);
    },
  );

  it.each(["soon", "2021-02-30", "31/12/99"])("holds a row whose termination date is %s", async (cell) => {
    expect(faultsOf((await columnOf("Termination Date", [cell]))[0])).toEqual([
      "invalid_record terminationDate",
    ]);
  });

  it("holds a row for an unreadable effective date, but not for a blank one", async () => {
    const records = await columnOf("Effective Date", ["2021-01-01", "", "later"]);
    expect(records.map(faultsOf)).toEqual([[], [], ["invalid_record effectiveDate"]]);
  });

  it("only warns of an unreadable hire date", async () => {
    const [, record] = await columnOf("Start", ["2021-01-01", "soon"]);
    const problem = '"Start" holds "soon", which is not a date';
    expect(record).toEqual({
      id: "2",
      faults: [{ code: "unreadable_value", field: "hireDate", problem, remedy: "Write it as YYYY-MM-DD." }],
    });
  });
});

describe("a date far outside a working life", () => {
  it.each([
    "1066-10-14",
    "0202-03-01",
    "1905-01-01",
    "1939-12-31",
    "2080-01-01",
    "2205-06-30",
    "3021-06-30",
    "22050630",
    "10/14/1066",
    "03/04/1905",
    "14 Oct 1066",
    "70000",
  ])("is left out with a warning, in every date field: %s", async (cell) => {
    const [record] = await recordsOf(["id,Hire Date,Last Day,Effective From", `1,${cell},${cell},${cell}`]);
    expect(record).toEqual({
      id: "1",
      faults: ["hireDate", "terminationDate", "effectiveDate"].map((field) => ({
        code: "unreadable_value",
        field,
        problem: expect.stringContaining(`"${cell}", which is far outside a working life`),
        remedy: "Write a year from 1940 to 2079, or leave the cell blank.",
      })),
    });
  });

  it("begins before 1940 and after 2079", async () => {
    const edges = ["1939-12-31", "1940-01-01", "2079-12-31", "2080-01-01"];
    expect(edges.map(isWithinWorkingLife)).toEqual([false, true, true, false]);
    expect(await hireDates(edges)).toEqual([undefined, "1940-01-01", "2079-12-31", undefined]);
  });

  it.each(["2099-12-31", "12/31/2099", "2999-01-01", "3000-01-01", "31-DEC-4712", "99991231", "1753-01-01"])(
    "is not the stand-in %s",
    async (cell) => {
      expect(await columnOf("Termination Date", [cell])).toEqual([{ id: "1" }]);
    },
  );

  it("is not Unix time of eight digits", async () => {
    expect(await hireDates(["31536000"])).toEqual(["1971-01-01"]);
  });

  it("holds its row only where the mapping requires the field", async () => {
    const [record] = await columnOf("Hire Date", ["1066-10-14"], { required: ["hireDate"] });
    expect(faultsOf(record)).toEqual(["invalid_record hireDate"]);
  });

  it("is not taken for a cut in the file's last cell", async () => {
    const { rows } = await readRoster(payloadOf("id,Hire Date\n1,2020-01-01 09:00\n2,1905-01-01"), {});
    expect(faultsOf(rows[1]?.record)).toEqual(["unreadable_value hireDate"]);
  });

  it("changes nothing about how the other rows are read", async () => {
    const year = fc.oneof(fc.integer({ min: 1000, max: 1939 }), fc.integer({ min: 2080, max: 2998 }));
    const farDate = fc
      .tuple(fc.integer({ min: 2, max: 12 }), fc.integer({ min: 2, max: 28 }), year)
      .map((parts) => parts.join("/"));
    const property = fc.asyncProperty(fc.array(farDate, { maxLength: 12 }), async (farDates) => {
      const dates = await hireDates(["03/04/2021", "25/12/2020", ...farDates]);
      expect(dates.filter(Boolean)).toEqual(["2021-04-03", "2020-12-25"]);
    });
    await fc.assert(property, { seed: 4, numRuns: 50 });
  });
});
