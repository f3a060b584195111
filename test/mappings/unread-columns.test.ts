import { describe, expect, it } from "vitest";
import type { Mapping } from "../../mappings/schema.js";
import { faultsOf, layoutOf, recordsOf } from "./fixtures.js";

async function isHeld(headers: string, cells: string, mapping?: Mapping): Promise<boolean> {
  const [record] = await recordsOf([`id,${headers}`, `1,${cells}`], mapping, { today: "2030-05-10" });
  return faultsOf(record).includes("unread_column status");
}

describe("an unread column beside an active status", () => {
  it.each([
    ["End Date", "2029-12-31"],
    ["Contract End", "31/12/2029"],
    ["Valid To", "2029-12-31"],
    ["Offboarding Date", "2029-12-31"],
    ["Access Revoked", "Y"],
    ["SAP_LOCK", "X"],
    ["Inactive", "TRUE"],
    ["Active", "0"],
    ["Emp State", "Terminated"],
    ["Account Status", "Locked"],
    ["Former Employee", "Y"],
    ["Access", "Revoked"],
    ["Can Login", "no"],
    ["loginShell", "/usr/sbin/nologin"],
    ["Internship End", "2029-12-31"],
    ["Ende", "31.12.2029"],
    ["Employed Until", "2029-12-31"],
    ["Termd", "1"],
    ["Attrition", "Yes"],
    ["In dienst", "nee"],
    ["Has Access", "No"],
    ["User Person Type", "Ex-employee"],
  ])("holds someone for whom %s is %s", async (header, cell) => {
    expect(await isHeld(`Employment Status,${header}`, `Active,${cell}`)).toBe(true);
    expect(await isHeld(`Employment Status,${header}`, `Active,${cell}`, { ignore: [header] })).toBe(false);
  });

  it.each([
    ["End Date", ""],
    ["End Date", "2031-01-01"],
    ["End Date", "9999-12-31"],
    ["Position Status", "Active"],
    ["Access Revoked", "N"],
    ["Probation End", "2029-12-31"],
    ["Visa Expiry", "2029-12-31"],
    ["Password Expired", "TRUE"],
    ["MFA Enabled", "FALSE"],
    ["Last Login", "2029-12-31"],
    ["Marital Status", "Separated"],
    ["Leave Days", "1"],
    ["Leave End Date", "2029-12-31"],
    ["Person Type", "Contractor"],
    ["Datum in dienst", "2029-12-31"],
    ["Former Name", "Y"],
    ["loginShell", "/bin/bash"],
    ["Terminal", "1"],
    ["State", "IN"],
    ["Termination Reason", "Moved away"],
  ])("holds nobody for whom %s is %s", async (header, cell) => {
    expect(await isHeld(`Employment Status,${header}`, `Active,${cell}`)).toBe(false);
  });
});

it.each([
  ["has left anyway", "Status,End Date", "Terminated,2029-12-31"],
  ["has a last day", "Last Day,End Date", "2030-12-31,2029-12-31"],
  ["was hired again since", "Hire Date,End Date", "2030-01-01,2029-12-31"],
  ["has a job history", "Effective Date,End Date", "2029-01-01,2029-12-31"],
])("does not hold someone who %s", async (_, headers, cells) => {
  expect(await isHeld(headers, cells)).toBe(false);
});

it("holds nobody once the column is mapped, or its field is turned off", async () => {
  expect(await isHeld("End Date", "2029-12-31", { endings: { "End Date": "lastDay" } })).toBe(false);
  expect(await isHeld("End Date", "2029-12-31", { columns: { terminationDate: null } })).toBe(false);
  expect(await isHeld("Status", "Terminated", { columns: { status: null } })).toBe(false);
});

it("lists the columns that were not read, and never detects an ignored one", async () => {
  const layout = await layoutOf(["id,Shoe Size,Title,Name", "1,41,Buyer,Ana"], { ignore: ["title"] });
  expect(layout.unread).toEqual(["Shoe Size", "Title"]);
});

it("holds those whom a directory's column locks, where the source was pinned without it", async () => {
  const headers = ["userAccountControl", "accountExpires"];
  const pin = { mapping: { columns: { id: "id" } }, filled: [], passedOver: headers };
  const lines = [`id,${headers}`, "1,512,0", "2,514,0", "3,512,133852608000000000"];
  const records = await recordsOf(lines, undefined, { pin, source: "ad" });
  expect(records.map(({ faults }) => faults?.[0]?.column)).toEqual([undefined, ...headers]);
  expect(records[1]?.faults?.[0]?.remedy).toContain(
    "mapping ad --set endings.userAccountControl=accountControl",
  );
});
