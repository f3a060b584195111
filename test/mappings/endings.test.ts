import { describe, expect, it } from "vitest";
import { columnOf, faultsOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

const today = "2030-05-10";

describe("a column that ends or locks employment", () => {
  it.each([
    [
      "userAccountControl",
      ["512", "66048", "66.048", "512.0", "5.12E+02", "NORMAL_ACCOUNT", ""],
      ["514", "66050", "66,050", "５１４", "0x202", "ACCOUNTDISABLE, NORMAL_ACCOUNT"],
    ],
    ["LockedOut", ["False", ""], ["True"]],
    ["nsAccountLock", ["", "false"], ["TRUE"]],
    ["pwdAccountLockedTime", [""], ["000001010000Z", "20290105101500Z"]],
    ["Block credential", ["False"], ["True"]],
    ["Gesperrt", ["nein"], ["ja"]],
    ["shadowExpire", ["-1", "99999", ""], ["0", "1"]],
  ])("suspends by %s", async (header, open, locked) => {
    const records = await columnOf(header, [...open, ...locked]);
    expect(records.map(({ status }) => status)).toEqual([
      ...open.map(() => undefined),
      ...locked.map(() => "suspended"),
    ]);
    expect(records.flatMap(faultsOf)).toEqual([]);
  });

  it.each([
    ["accountExpires", "0", undefined],
    ["accountExpires", "9223372036854775807", undefined],
    ["accountExpires", "9.22337E+18", undefined],
    // Midnight on 1 March 2025 in UTC, in Berlin and in Los Angeles.
    ["accountExpires", "133852608000000000", "2025-02-28"],
    ["accountExpires", "133852572000000000", "2025-02-28"],
    ["accountExpires", "133852896000000000", "2025-02-28"],
    ["AccountExpirationDate", "3/15/2025 12:00:00 AM", "2025-03-14"],
    ["AccountExpirationDate", "3/15/2025 11:59:59 PM", "2025-03-15"],
    ["AccountExpirationDate", "15.03.2025 00:00:00", "2025-03-14"],
    ["AccountExpirationDate", "Never", undefined],
    ["shadowExpire", "20148", "2025-02-28"],
    ["employeeLeaveDateTime", "2025-02-28T23:59:59Z", "2025-02-28"],
    ["Contract End", "2025-02-28", "2025-02-28"],
  ])("reads %s %s as the last day %s", async (header, cell, terminationDate) => {
    expect(await columnOf(header, [cell])).toEqual([{ id: "1", terminationDate }]);
  });

  it("holds a row whose value cannot be read", async () => {
    const records = await columnOf("accountExpires", ["0", "1.33853E+17"]);
    expect(records.map(faultsOf)).toEqual([[], ["invalid_record terminationDate"]]);
  });

  it("ends a contractor on their end date", async () => {
    expect(await recordsOf(["Contractor ID,End Date", "C1,2029-03-31", "C2,"])).toEqual([
      { id: "C1", terminationDate: "2029-03-31" },
      { id: "C2" },
    ]);
  });

  it.each([
    ["Active,On Leave", "1,1", { status: "on_leave" }],
    ["Active,On Leave", "0,1", { status: "terminated" }],
    ["Status,accountEnabled", "Active,false", { status: "suspended" }],
    ["Status,accountEnabled", "Terminated,true", { status: "terminated" }],
    ["Suspended,Archived", "false,true", { status: "terminated" }],
    ["Status,On Leave,Locked", "Active,yes,yes", { status: "suspended" }],
    ["Enabled,AccountExpirationDate", "False,2040-01-01", { status: "terminated" }],
    ["Last Day,accountExpires", "2031-01-01,133852608000000000", { terminationDate: "2025-02-28" }],
    [
      "Status,Last Day,Locked",
      "Terminated,2031-01-01,yes",
      { status: "suspended", terminationDate: "2031-01-01" },
    ],
    [
      "Hire Date,accountExpires",
      "2026-01-01,133852608000000000",
      { status: "suspended", hireDate: "2026-01-01" },
    ],
  ])("lets the most restrictive of %s win for %s", async (headers, cells, values) => {
    expect(await recordsOf([`id,${headers}`, `1,${cells}`])).toEqual([{ id: "1", ...values }]);
  });

  it("is named in the mapping where its header says nothing, and turned off there", async () => {
    const lines = ["id,Gate,Locked", "1,no,yes", "2,yes,yes"];
    expect(await recordsOf(lines, { endings: { gate: "enabled", Locked: null } })).toEqual([
      { id: "1", status: "suspended" },
      { id: "2" },
    ]);
    await expect(rosterOf(lines, { endings: { Gait: "enabled" } })).rejects.toThrow('Did you mean "Gate"?');
  });
});

describe("a pinned ending", () => {
  async function next(first: string[], second: string[], partial = false) {
    const { pin, rows } = await rosterOf(first);
    const lastRecords = async () => rows.map(({ record }) => record);
    return recordsOf(second, undefined, { pin, partial, today, source: "ad", lastRecords });
  }

  it("is in the mapping", async () => {
    expect((await pinOf(["id,userAccountControl", "1,512"])).mapping.endings).toEqual({
      userAccountControl: "accountControl",
    });
  });

  it("refuses a full file that has lost it", async () => {
    const first = ["id,Locked", "1,no", "2,yes"];
    await expect(next(first, ["id,Barred", "1,no", "2,yes"])).rejects.toThrow(
      "orgline source mapping ad --set endings.Locked=null --set endings.Barred=suspended",
    );
    await expect(next(first, ["id,Locked", "1,", "2,"])).rejects.toThrow("blank in every row");
    await expect(next(first, ["id,Locked,Locked", "1,no,yes"])).rejects.toThrow("two columns");
  });

  it("may go blank when the only locked account is unlocked, but not when an expired one would open", async () => {
    const file = (header, cell) => [`id,${header}`, "1,", `2,${cell}`];
    expect(await next(file("nsAccountLock", "true"), file("nsAccountLock", ""))).toEqual([
      { id: "1" },
      { id: "2" },
    ]);
    await expect(next(file("accountExpires", "2029-01-01"), file("accountExpires", ""))).rejects.toThrow(
      "blank",
    );
  });

  it("is not lifted by an incremental file that lacks it", async () => {
    const first = ["id,Status,On Leave,Locked", "1,Terminated,no,no", "2,Active,no,yes", "3,Active,yes,no"];
    const statuses = async (second) => (await next(first, second, true)).map(({ status }) => status);
    expect(await statuses(["id,On Leave", "1,yes", "2,no", "3,no"])).toEqual([
      "terminated",
      "suspended",
      "active",
    ]);
    expect(await statuses(["id,Status", "1,Active", "2,Active"])).toEqual(["active", "suspended"]);
    expect(await statuses(["id,Status,Locked", "2,Active,no"])).toEqual(["active"]);
  });
});
