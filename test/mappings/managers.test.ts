import { describe, expect, it } from "vitest";
import { isNoManagerMarker, looseKey } from "../../mappings/references.js";
import { layoutOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

function reportingTo(reference: string): string[] {
  return [
    "id,name,email,Position ID,Desk,Reports To",
    "01,Ana Ruiz,ana@example.com,P1,D-1,",
    `02,Bo Li,bo@example.com,P2,D-2,${reference}`,
  ];
}

describe("what managers are named by", () => {
  it.each([
    ["1", "id", "id"],
    ["ANA@example.com", "email", "email"],
    ["Ana Ruiz", "name", "name"],
    ["P1", "position", "positionId"],
    ["D-1", "Desk", "handle"],
    ["stranger@example.com", "email", "email"],
    ["99", "id", "id"],
  ])("is found from %s to be %s", async (reference, managerBy, referenceField) => {
    expect(await layoutOf(reportingTo(reference))).toMatchObject({ managerBy, referenceField });
  });

  it("gives each record the handle that others use for it", async () => {
    const records = await recordsOf(reportingTo("D-9"), { managerBy: "desk" });
    expect(records.map((record) => record.handle)).toEqual(["D-1", "D-2"]);
  });

  it("keeps a surname-first reference as written, and finds that it is a name", async () => {
    const { layout, rows } = await rosterOf(reportingTo('"Ruiz, Ana"'));
    expect([layout.managerBy, rows[1]?.record.manager]).toEqual(["name", "Ruiz, Ana"]);
  });

  it("prefers the manager column that matches ids", async () => {
    const layout = await layoutOf(["id,name,Manager,Supervisor ID", "1,Ana,,", "2,Bo,Ana,1"]);
    expect(layout.columns.manager).toBe("Supervisor ID");
  });

  it("follows a header that says position, though the numbers match ids too", async () => {
    const layout = await layoutOf(["id,Position ID,Reports To Position ID", "1,2,", "2,1,2"]);
    expect(layout.managerBy).toBe("position");
  });

  it("says when the references fit a second id column, in words that a mapping accepts", async () => {
    const lines = ["id,Employee Number,Manager ID", "1,2,", "2,1,1"];
    expect((await layoutOf(lines)).notes[0]).toContain('set managerBy to "ID"');
    expect((await recordsOf(lines, { managerBy: "ID" }))[0]).toEqual({ id: "2", handle: "1" });
  });

  it("refuses a managerBy that is not in the file", async () => {
    await expect(rosterOf(reportingTo("1"), { managerBy: "Badge" })).rejects.toThrow('no column "Badge"');
  });
});

describe("an incremental file", () => {
  it("follows the last sync when its manager is not in it", async () => {
    const pin = await pinOf(reportingTo("D-1"));
    const layout = await layoutOf(["id,Reports To", "02,D-7"], {}, { pin, partial: true });
    expect(layout).toMatchObject({ managerBy: "Desk", referenceField: "handle", notes: [] });
  });

  it("goes by the look of the values with no last sync", async () => {
    const layout = await layoutOf(["id,Manager", "2,ana@example.com"], {}, { partial: true });
    expect(layout.managerBy).toBe("email");
  });

  it("may lack columns that the mapping names or requires", async () => {
    const mapping = { columns: { id: "No", email: "Mail" }, required: ["email" as const] };
    expect(await recordsOf(["No,Surname", "2,Li"], mapping, { partial: true })).toEqual([
      { id: "2", familyName: "Li" },
    ]);
  });
});

describe("references", () => {
  it("knows the markers for no manager in any case, and those that a mapping adds", () => {
    expect(["", "Null", "n/a", "NONE", "-", "0", "xx"].every((marker) => isNoManagerMarker(marker))).toBe(
      true,
    );
    expect(isNoManagerMarker("board")).toBe(false);
    expect(isNoManagerMarker("board", ["Board"])).toBe(true);
  });

  it("folds letter case and leading zeros, and nothing else", () => {
    expect(["007", "DfE-01", "000", "100"].map(looseKey)).toEqual(["7", "dfe-01", "0", "100"]);
  });
});
