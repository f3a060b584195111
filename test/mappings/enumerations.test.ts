import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Mapping } from "../../mappings/schema.js";
import { columnOf, faultsOf, mappingOf } from "./fixtures.js";

function withWords(words: string, more = ""): Mapping {
  return mappingOf(`enumerations: { department: ${words} }\n${more}`);
}

async function departments(mapping: Mapping, cells: string[]): Promise<(string | undefined)[]> {
  return (await columnOf("Dept", cells, mapping)).map((record) => record.department);
}

describe("an enumeration", () => {
  it("gives the value of a word, or of a value, in any letter case", async () => {
    const mapping = withWords("{ ' eng ': Engineering, 010: Sales }");
    expect(await departments(mapping, ["ENG", "010", "sales"])).toEqual(["Engineering", "Sales", "Sales"]);
  });

  it("applies after transforms", async () => {
    const mapping = withWords(
      "{ 1: Sales }",
      "transforms: { department: [{ stripPrefix: D }, { default: 1 }] }",
    );
    expect(await departments(mapping, ["D1", ""])).toEqual(["Sales", "Sales"]);
  });

  it("reports a word that it does not list, and names the key to change", async () => {
    const [record] = await columnOf("Dept", ["OPS"], withWords("{ ENG: Engineering }"));
    expect(record).toEqual({
      id: "1",
      faults: [
        {
          code: "unreadable_value",
          field: "department",
          problem: '"Dept" holds "OPS", which is not a word that the mapping lists',
          remedy: expect.stringContaining("enumerations.department"),
        },
      ],
    });
  });

  it("holds the row for such a word in a required or decisive field", async () => {
    const [required] = await columnOf("Dept", ["OPS"], withWords("{ A: B }", "required: [department]"));
    const [decisive] = await columnOf("SA", ["West"], mappingOf("enumerations: { sa: { E: East } }"));
    expect([required, decisive].map(faultsOf)).toEqual([
      ["invalid_record department"],
      ["invalid_record sa"],
    ]);
  });

  it("gives all other words the value of *, but not blanks", async () => {
    const mapping = withWords("{ ENG: Engineering, '*': Other, TBD: '', None: Pool }");
    const values = await departments(mapping, ["OPS", "", "N/A", "TBD", "none"]);
    expect(values).toEqual(["Other", undefined, undefined, undefined, "Pool"]);
  });

  it("feeds detection and the field's own reader", async () => {
    const mapping = mappingOf("enumerations: { primary: { H: yes, Z: no } }");
    const records = await columnOf("Primary", ["H", "Z"], mapping);
    expect(records.map((record) => record.primary)).toEqual([true, false]);
  });

  it("leaves words for no manager alone", async () => {
    const records = await columnOf(
      "Manager",
      ["N/A", "CEO", "CFO"],
      mappingOf("enumerations: { manager: { CEO: 1 } }"),
    );
    expect(records.map((record) => record.manager)).toEqual(["N/A", "1", undefined]);
    expect(records.map(faultsOf)).toEqual([[], [], ["invalid_record manager"]]);
  });

  it("treats the names of JavaScript's own properties as any other word", async () => {
    const cells = ["__proto__", "constructor", "toString"];
    const stored = JSON.parse(JSON.stringify(withWords("{ __proto__: Lab, constructor: Works }")));
    expect(await departments(stored, cells)).toEqual(["Lab", "Works", undefined]);
    expect(await departments(withWords("{ A: B }"), cells)).toEqual([undefined, undefined, undefined]);
  });

  it("reads the same in any order of its keys", async () => {
    const entries = Object.entries({ a: "It", b: "IT", c: "A", "*": "Other" });
    const property = fc.asyncProperty(fc.shuffledSubarray(entries, { minLength: 4 }), async (shuffled) => {
      const mapping = { enumerations: { department: Object.fromEntries(shuffled) } };
      expect(await departments(mapping, ["it", "IT", "A", "z"])).toEqual(["It", "IT", "It", "Other"]);
    });
    await fc.assert(property, { seed: 6, numRuns: 20 });
  });

  it.each([
    ["status: { X: active }", "status is not allowed. Say what status words mean under statuses."],
    ["id: { 1: 2 }", "id is not allowed"],
    ["hireDate: { soon: 2030-01-01 }", "hireDate is not allowed"],
    ["role: [a, b]", "role must give a value for each word"],
    ["role: {}", "role must list at least one word"],
    ["role: { a: [b] }", "role.a must be text"],
    ["role: { '': Staff }", "role has a blank word. Fill blank cells with { default: T }"],
    ["role: { a: One, A: Two }", 'role.A is the same word as "a"'],
  ])("is refused with its line: %s", (line, message) => {
    expect(() => mappingOf(`enumerations:\n  sa: { E: East }\n  ${line}`)).toThrow(
      `line 3: enumerations.${message}`,
    );
  });

  it("asks for quotes around a bare *", () => {
    expect(() => mappingOf("enumerations:\n  role:\n    *: Other")).toThrow(/quotes around .*\*/);
  });
});
