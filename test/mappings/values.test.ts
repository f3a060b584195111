import { describe, expect, it } from "vitest";
import { readRoster } from "../../mappings/read-roster.js";
import type { Mapping } from "../../mappings/schema.js";
import { payloadOf } from "../connectors/fixtures.js";
import { columnOf, faultsOf, layoutOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

async function statuses(header: string, cells: string[], mapping?: Mapping): Promise<string[]> {
  return (await columnOf(header, cells, mapping)).map((record) => record.status ?? faultsOf(record).join());
}

describe("statuses", () => {
  it.each([
    ["active", ["Active", "A", "Current", "employed", "TRUE", "Yes", "1", "1.0", "A - Active"]],
    ["on_leave", ["Leave", "LOA", "On Leave", "on_leave"]],
    ["terminated", ["Terminated", "T", "Inactive", "Left", "FALSE", '"False"', "0"]],
    ["pending", ["Pre-hire", "Onboarding"]],
    ["suspended", ["Suspended"]],
  ])("reads the words for %s", async (status, cells) => {
    expect(await statuses("Status", cells)).toEqual(cells.map(() => status));
  });

  it("turns yes and no round under a header that asks the opposite", async () => {
    expect(await statuses("Disabled", ["TRUE", "FALSE"])).toEqual(["terminated", "active"]);
    expect(await statuses("Terminated?", ["x", ""])).toEqual(["terminated", "active"]);
  });

  it("does not take disability for a disabled account", async () => {
    expect(await recordsOf(["id,Ethnicity,Disabled", "1,Other,Yes"])).toEqual([{ id: "1" }]);
  });

  it("holds unknown and blank statuses until the mapping explains them", async () => {
    const cells = ["Active", "Garden leave", "Garden leave", ""];
    const held = "invalid_record status";
    expect(await statuses("Employment Status", cells)).toEqual(["active", held, held, held]);
    const mapping: Mapping = { statuses: { "garden leave": "on_leave", "": "active" } };
    expect(await statuses("Employment Status", cells, mapping)).toEqual([
      "active",
      "on_leave",
      "on_leave",
      "active",
    ]);
  });

  it("holds the unknown status of an incremental file's one row", async () => {
    const [record] = await recordsOf(["id,Status", "1,Gone fishing"], {}, { partial: true });
    expect(faultsOf(record)).toEqual(["invalid_record status"]);
  });

  it("reads kinds of employment as a status only when leavers are among them", async () => {
    const cells = ["Full-Time", "Part-Time", "Terminated"];
    expect(await statuses("Employment Status", cells)).toEqual(["active", "active", "terminated"]);
    expect(await columnOf("Employment Status", ["Full-Time"])).toEqual([
      { id: "1", employmentType: "Full-Time" },
    ]);
  });

  it("reads dates under Left as termination dates, though the column was blank before", async () => {
    const pin = await pinOf(["id,Left", "1,"]);
    const records = await recordsOf(["id,Left", "1,2024-05-31"], {}, { pin });
    expect(records).toEqual([{ id: "1", terminationDate: "2024-05-31" }]);
  });

  it("says when it passes over a status column", async () => {
    const layout = await layoutOf(["id,Worker Status", "1,Green"]);
    expect(layout.notes[0]).toContain('"Worker Status" was not read as the status');
  });
});

describe("other values", () => {
  it("undoes 100.0 in ids, managers and positions, and keeps leading zeros", async () => {
    expect(await recordsOf(["id,manager,positionId", "100.0,007,12.0", "007,100.0,1.10"])).toEqual([
      { id: "100", manager: "007", positionId: "12" },
      { id: "007", manager: "100", positionId: "1.10" },
    ]);
  });

  it("holds rows with no id or a destroyed one, and keeps what is readable", async () => {
    const records = await recordsOf(["id,name,manager", "1,Ana,", ",Bo,1", "1.23E+11,Cy,1", "4,Di,1.23E+11"]);
    expect(records.map(faultsOf)).toEqual([
      [],
      ["invalid_record id"],
      ["invalid_record id"],
      ["invalid_record manager"],
    ]);
    expect(records[2]).toMatchObject({ name: "Cy", manager: "1" });
  });

  it("holds a row that does not line up, and keeps its id", async () => {
    const [, record] = await recordsOf(["id,name,manager", "1,Ana,", "2,Li, Bo,1", "3,Cy,1"]);
    expect(record?.id).toBe("2");
    expect(record?.faults?.[0]).toMatchObject({
      field: "row",
      problem: "the row has 4 cells where the header has 3",
    });
  });

  it("blanks placeholders, but not in ids, managers or real names", async () => {
    const header = "id,First Name,Last Name,Manager,Location,Title";
    expect(
      await recordsOf([header, "NA,Nan,Null,N/A,NA,NULL", "2,Bo,NULL,NA,-,n/a", "3,Cy,Li,NA,,"]),
    ).toEqual([
      { id: "NA", name: "Nan Null", givenName: "Nan", familyName: "Null", manager: "N/A", location: "NA" },
      { id: "2", name: "Bo", givenName: "Bo", manager: "NA" },
      { id: "3", name: "Cy Li", givenName: "Cy", familyName: "Li", manager: "NA" },
    ]);
  });

  it("warns of a missing or unreadable email, unless nobody has one", async () => {
    const records = await columnOf("Email", ["Ana <ana@example.com>", "N/A", "ask Ana"]);
    expect(records[0]?.email).toBe("ana@example.com");
    expect(records.map(faultsOf)).toEqual([[], ["missing_field email"], ["unreadable_value email"]]);
    expect((await columnOf("Email", ["", "N/A"])).flatMap(faultsOf)).toEqual([]);
  });

  it("holds rows that lack a required field, and refuses a file without its column", async () => {
    const mapping: Mapping = { required: ["email", "name"] };
    const records = await recordsOf(
      ["id,First Name,Email", "1,Ana,a@example.com", "2,Bo,", "3,,nope"],
      mapping,
    );
    expect(records.map(faultsOf)).toEqual([
      [],
      ["invalid_record email"],
      ["invalid_record name", "invalid_record email"],
    ]);
    await expect(rosterOf(["id,name", "1,Ana"], mapping)).rejects.toThrow("requires email");
  });

  it("reads shares of full time, and primary flags", async () => {
    expect((await columnOf("FTE", ["1", "0,5", "80%", "40"])).map(({ fte }) => fte)).toEqual([
      1,
      0.5,
      0.8,
      undefined,
    ]);
    expect((await columnOf("FTE", ["100", "40"])).map(({ fte }) => fte)).toEqual([1, 0.4]);
    expect((await columnOf("Is Primary", ["Y", "no"])).map(({ primary }) => primary)).toEqual([true, false]);
  });

  it("refuses a file that ends half-way through its last value", async () => {
    const read = (end: string) => readRoster(payloadOf(`id,Hire Date\n1,2020-01-31\n2,${end}`), {});
    await expect(read("2021-0")).rejects.toThrow("line 3: the file ends in the middle of this row");
    expect((await read("2021-0\n")).rows).toHaveLength(2);
    expect((await read("soon")).rows).toHaveLength(2);
  });

  it("keeps every row of one id", async () => {
    expect(await recordsOf(["id,name", "1,Ana", "1,Ana"])).toHaveLength(2);
  });
});
