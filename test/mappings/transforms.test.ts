import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { absenceTest } from "../../src/engine/claims/absences.js";
import { columnOf, faultsOf, layoutOf, mappingOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

async function titles(steps: string, cells: string[]): Promise<(string | undefined)[]> {
  const records = await columnOf("Job Title", cells, mappingOf(`transforms: { title: ${steps} }`));
  return records.map((record) => record.title);
}

describe("a transform", () => {
  it.each([
    ["lowercase", "Head BUYER", "head buyer"],
    ["uppercase", "Head buyer", "HEAD BUYER"],
    ["{ stripPrefix: 'Sr.' }", "Sr. Buyer", "Buyer"],
    ["{ stripPrefix: Buyer }", "Sr. Buyer", "Sr. Buyer"],
    ["{ stripSuffix: (acting) }", "Buyer (acting)", "Buyer"],
    ["{ prefix: 'Head ' }", "Buyer", "Head Buyer"],
    ["{ suffix: ' II' }", "Buyer", "Buyer II"],
    ["{ replace: ., with: $& }", "a.b.c", "a$&b$&c"],
    ["{ replace: _, with: }", "a_b_c", "abc"],
    ["{ split: /, take: 2 }", "a / b / c", "b"],
    ["{ split: ' ', take: -1 }", "a b c", "c"],
    ["{ split: /, take: 2 }", "a", undefined],
    ["{ pad: 4 }", "17", "0017"],
    ["{ pad: 4 }", "12345", "12345"],
    ["{ default: Staff }", "Buyer", "Buyer"],
    ["[{ split: /, take: 2 }, { default: staff }, uppercase]", "a", "STAFF"],
  ])("%s makes of %j %j", async (steps, cell, title) => {
    expect(await titles(steps, [cell])).toEqual([title]);
  });

  it("leaves blanks and placeholders blank, except under default", async () => {
    expect(await titles("[{ prefix: X }, { pad: 9 }]", ["", "N/A"])).toEqual([undefined, undefined]);
    expect(await titles("{ default: Staff }", ["", "N/A"])).toEqual(["Staff", "Staff"]);
    const names = await columnOf("Name", ["Ana", "NULL"], mappingOf("transforms: { name: uppercase }"));
    expect(names.map((record) => record.name)).toEqual(["ANA", undefined]);
  });

  it("makes no reference of a word for no manager", async () => {
    const mapping = mappingOf("noManager: [Board]\ntransforms: { manager: [{ pad: 3 }, { prefix: E }] }");
    const records = await columnOf("Manager", ["", "N/A", "none", "0", "0.0", "board", "1"], mapping);
    const managers = records.map((record) => record.manager);
    expect(managers).toEqual([undefined, "N/A", "none", "0", "0", "board", "E001"]);
  });

  it("changes a manager of 0 along with the worker who has that id", async () => {
    const mapping = mappingOf("transforms: { id: { prefix: E }, manager: { prefix: E } }");
    expect(await recordsOf(["id,Manager", "0,", "1,0"], mapping)).toEqual([
      { id: "E0" },
      { id: "E1", manager: "E0" },
    ]);
  });

  it("hides nothing that a spreadsheet did to an id", async () => {
    const mapping = mappingOf("transforms: { id: [{ pad: 5 }, { prefix: E }] }");
    const records = await recordsOf(["id,name", "100.0,Ana", "1.23E+11,Bo", "#REF!,Cy", ",Di"], mapping);
    expect(records.map((record) => record.id)).toEqual(["E00100", undefined, undefined, undefined]);
    await expect(rosterOf(["id,name", "NULL,Ana", "NULL,Bo"], mapping)).rejects.toThrow("blank in every row");
  });

  it("refuses a file in which it leaves no id", async () => {
    const mapping = mappingOf("transforms: { id: { split: '-', take: 2 } }");
    await expect(rosterOf(["id,name", "1,Ana", "2,Bo"], mapping)).rejects.toThrow("Correct transforms.id.");
  });

  it("holds a row whose manager lacks the part to take", async () => {
    const mapping = mappingOf("transforms: { manager: { split: ':', take: 2 } }");
    const records = await columnOf("Manager", ["", "Ana:1", "1"], mapping);
    expect(records.map(faultsOf)).toEqual([[], [], ["invalid_record manager"]]);
  });

  it("feeds two fields from one column", async () => {
    const mapping = mappingOf(`
      columns: { givenName: Who, familyName: Who }
      transforms: { givenName: { split: ",", take: 2 }, familyName: { split: ",", take: 1 } }`);
    expect(await columnOf("Who", ["Ruiz, Ana"], mapping)).toEqual([
      { id: "1", name: "Ana Ruiz", givenName: "Ana", familyName: "Ruiz" },
    ]);
  });

  it("reports a cell that would grow without bound", async () => {
    const steps = Array(20).fill({ replace: "a", with: "a".repeat(200) });
    const [record] = await columnOf("Job Title", ["banana"], { transforms: { title: steps } });
    expect(record?.faults).toMatchObject([
      { code: "unreadable_value", problem: expect.stringContaining("grow by more than 256") },
    ]);
  });

  it("gives trimmed text of bounded length whatever its steps, and the same on a replay", async () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab -ß$"), minLength: 1, maxLength: 30 });
    const step = fc.oneof(
      fc.constantFrom("lowercase", "uppercase"),
      ...["stripPrefix", "stripSuffix", "prefix", "suffix", "default"].map((key) =>
        fc.record({ [key]: text }),
      ),
      fc.record({ replace: fc.constantFrom("a", " ", "0"), with: text }),
      fc.record({ split: fc.constantFrom("-", " "), take: fc.constantFrom(1, 2, -1) }),
      fc.record({ pad: fc.integer({ min: 1, max: 64 }) }),
    );
    const property = fc.asyncProperty(fc.array(step, { maxLength: 20 }), text, async (title, cell) => {
      const mapping = mappingOf(JSON.stringify({ transforms: { title } }));
      expect(mappingOf(JSON.stringify(mapping))).toEqual(mapping);
      const [record] = await columnOf("Job Title", [cell], mapping);
      expect(record?.title?.length ?? 0).toBeLessThanOrEqual(cell.length + 256);
      expect(record?.title).toBe(record?.title?.trim());
    });
    await fc.assert(property, { seed: 5, numRuns: 80 });
  });
});

describe("detection under transforms", () => {
  it("matches managers to ids as both are rewritten", async () => {
    const mapping = mappingOf("transforms: { id: { stripPrefix: E }, manager: { stripPrefix: MGR- } }");
    const { layout, rows } = await rosterOf(["id,Desk,Manager", "E17,MGR-17,", "E18,MGR-18,MGR-17"], mapping);
    expect(layout).toMatchObject({ managerBy: "id", notes: [] });
    expect(rows[1]?.record).toEqual({ id: "18", manager: "17" });
  });

  it("finds an id that only the rewritten managers name", async () => {
    const mapping = mappingOf("transforms: { manager: { stripPrefix: MGR- } }");
    expect((await layoutOf(["Name,Tag,Manager", "Ana,7,", "Bo,8,MGR-7"], mapping)).columns.id).toBe("Tag");
  });

  it("takes logins for emails once they have a domain", async () => {
    const mapping = mappingOf("transforms: { email: [lowercase, { suffix: '@example.com' }] }");
    expect(await columnOf("EMAIL", ["SKING"], mapping)).toEqual([{ id: "1", email: "sking@example.com" }]);
  });

  it("finds dates and their order", async () => {
    const mapping = mappingOf("transforms: { hireDate: { stripPrefix: since } }");
    const records = await columnOf("Start", ["since 03/04/2021", "since 12/25/2020"], mapping);
    expect(records[0]?.hireDate).toBe("2021-03-04");
  });

  it("finds a status", async () => {
    const mapping = mappingOf("transforms: { status: [{ stripPrefix: ST_ }, { default: active }] }");
    const records = await columnOf("Status", ["ST_T", ""], mapping);
    expect(records.map((record) => record.status)).toEqual(["terminated", "active"]);
  });

  it("does not prefer an empty column for the default that would fill it", async () => {
    const mapping = mappingOf("transforms: { department: { default: Unassigned } }");
    expect((await layoutOf(["id,Department,Team", "1,,Sales"], mapping)).columns.department).toBe("Team");
  });

  it("does not count the worker of a misaligned row as absent", async () => {
    const mapping = mappingOf("transforms: { id: [{ pad: 3 }, { prefix: E }] }");
    const { strayCells } = await rosterOf(["name,id", "Ana,1", "Li,Bo,2", "Cy,3"], mapping);
    const isAbsent = absenceTest([], strayCells);
    expect(["E002", "E004"].filter((id) => isAbsent(id, [{ id }]))).toEqual(["E004"]);
  });

  it("notes a field that a full file has no column for", async () => {
    const mapping = mappingOf("transforms: { location: uppercase }\nenumerations: { role: { M: Manager } }");
    expect((await layoutOf(["id,Manager", "1,"], mapping)).notes).toEqual([
      expect.stringContaining("transforms.location, but no column"),
      expect.stringContaining("enumerations.role, but no column"),
    ]);
    expect((await layoutOf(["id,Manager", "1,"], mapping, { partial: true })).notes).toEqual([]);
  });
});

describe("an incremental file after a sync with transforms", () => {
  const mapping = mappingOf("noManager: [Board]\ntransforms: { id: { prefix: E }, manager: { prefix: E } }");
  const lines = ["id,Manager", "1,Board", "2,1"];

  it("follows them", async () => {
    const pin = await pinOf(lines, mapping);
    const { layout, rows } = await rosterOf(lines, {}, { pin, partial: true });
    expect(rows.map((row) => row.record)).toEqual(await recordsOf(lines, mapping));
    expect(layout.notes).toEqual([]);
  });

  it("may state that it has none", async () => {
    const pin = await pinOf(lines, mapping);
    const [record] = await recordsOf(["id,Title", "E2,Buyer"], { transforms: {} }, { pin, partial: true });
    expect(record?.id).toBe("E2");
  });
});

describe("a mistake in transforms", () => {
  it.each([
    ["title: lowercas", 'title has the unknown step "lowercas". Did you mean "lowercase"?'],
    ["title: [{ regex: a+ }]", 'title has the unknown step "regex".'],
    ["title: prefix", 'title has the step "prefix" in the wrong form. Write lowercase,'],
    ["title: { prefix: A, suffix: B }", 'title has the unknown key "suffix".'],
    ["title: { replace: a }", 'title.with must be text, or "" for nothing.'],
    ["title: { replace: '', with: a }", "title.replace must not be empty."],
    ["title: { split: /, take: 0 }", "title.take must be a part's number"],
    ["title: { pad: 1000000 }", "title.pad must be a width from 1 to 64."],
    ['title: { prefix: "\\a" }', "title.prefix must not hold control characters."],
    [`title: { prefix: ${"a".repeat(201)} }`, "title.prefix must be at most 200 characters."],
    [`title: [${"lowercase,".repeat(21)}]`, "title must have at most 20 steps."],
    ["id: [lowercase, { default: X }]", "id cannot have a default"],
  ])("is explained with its line: %s", (line, message) => {
    expect(() => mappingOf(`transforms:\n  name: uppercase\n  ${line}`)).toThrow(
      `line 3: transforms.${message}`,
    );
  });
});
