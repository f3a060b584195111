import { afterEach, describe, expect, it, vi } from "vitest";
import type { Mapping } from "../../mappings/schema.js";
import { columnOf, faultsOf, layoutOf, recordsOf } from "./fixtures.js";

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
    const first = await layoutOf(["id,Hire Date", "1,12/25/2020"]);
    const previous = await layoutOf(["id,Title", "1,Buyer"], {}, { previous: first, partial: true });
    const [record] = await recordsOf(["id,Hire Date", "2,03/04/2021"], {}, { previous, partial: true });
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
