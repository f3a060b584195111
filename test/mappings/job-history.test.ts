import { describe, expect, it } from "vitest";
import { faultsOf, layoutOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

const EFFECTIVE_HEADERS = [
  "Effective Date",
  "EFFDT",
  "Eff Date",
  "Effective From",
  "Valid From",
  "effective_date",
  "effectiveDate",
];

/** Three rows for each of three people. Bo and Cy report to Ana, by this reference. */
function historyOf(reference: string, dateHeader = "Effective Date"): string[] {
  const people = [
    "1,Ana Ruiz,ana@example.com,aruiz,D-1,",
    `2,Bo Li,bo@example.com,bli,D-2,${reference}`,
    `3,Cy Ode,cy@example.com,code,D-3,${reference}`,
  ];
  const rows = people.flatMap((person) => [2020, 2021, 2022].map((year) => `${person},${year}-03-01`));
  return [`EMPLID,Name,Email,Username,Desk,Reports To,${dateHeader}`, ...rows];
}

describe("a job history", () => {
  it.each(EFFECTIVE_HEADERS)("has its effective date under %s", async (header) => {
    const { layout, rows } = await rosterOf(historyOf("1", header));
    expect(layout).toMatchObject({ columns: { id: "EMPLID", effectiveDate: header }, notes: [] });
    expect(rows[4]?.record).toMatchObject({ id: "2", manager: "1", effectiveDate: "2021-03-01" });
  });

  it("does not take the date of a report for an effective date", async () => {
    expect((await layoutOf(historyOf("1", "As Of Date"))).columns.effectiveDate).toBeUndefined();
  });

  it.each([
    ["1", "id"],
    ["ana@example.com", "email"],
    ["Ana Ruiz", "name"],
    ["aruiz", "Username"],
    ["D-1", "Desk"],
  ])("finds from %s that managers are named by %s, though every value repeats", async (reference, by) => {
    expect(await layoutOf(historyOf(reference))).toMatchObject({ managerBy: by, notes: [] });
  });

  it("takes the column by which managers are named for the id, when no header names one", async () => {
    const layout = await layoutOf([
      "Approver,Tag,Manager,Effective Date",
      "A,A,,2020-01-01",
      "A,A,,2021-01-01",
      "A,B,A,2020-02-01",
      "A,B,A,2021-02-01",
    ]);
    expect(layout).toMatchObject({ columns: { id: "Tag" }, managerBy: "id" });
  });

  it("passes over a Valid From that holds no dates, and says so", async () => {
    const { columns, notes } = await layoutOf(["id,Valid From", "1,Q3"]);
    expect(columns.effectiveDate).toBeUndefined();
    expect(notes[0]).toContain('"Valid From" was not read as the effective date');
  });
});

describe("an incremental file with a column that the last sync lacked", () => {
  async function incremental(header: string, cell: string) {
    const pin = await pinOf(["id,Name,Manager", "1,Ana,", "2,Bo,1"]);
    const [record] = await recordsOf([`id,${header}`, `2,${cell}`], {}, { pin, partial: true });
    return record;
  }

  it.each([
    ...EFFECTIVE_HEADERS.map((header) => [header, "2031-03-01", { effectiveDate: "2031-03-01" }] as const),
    ["Termination Date", "2031-03-01", { terminationDate: "2031-03-01" }],
    ["Left", "2031-03-01", { terminationDate: "2031-03-01" }],
    ["Start Date", "2031-03-01", { hireDate: "2031-03-01" }],
    ["Status", "Leave", { status: "on_leave" }],
  ])("reads %s", async (header, cell, values) => {
    expect(await incremental(header, cell)).toEqual({ id: "2", ...values });
  });

  it.each(["EFFDT", "Effective From"])("holds a row whose %s is unreadable", async (header) => {
    expect(faultsOf(await incremental(header, "next month"))).toEqual(["invalid_record effectiveDate"]);
  });
});
