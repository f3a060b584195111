import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cluesIn } from "../../mappings/managers/clues.js";
import { Holders } from "../../mappings/managers/holders.js";
import { keysOfReference, keysOfValue } from "../../mappings/managers/keys.js";
import { checked } from "./checked-links.js";

const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;

function reportingTo(reference: string, head = "Søren Ibáñez", ...more: string[]) {
  return [
    "Staff No,Full Name,Email,Reports To",
    `K-07,${quoted(head)},soren@example.com,`,
    `K-08,Wen Tao,wen@example.com,${quoted(reference)}`,
    ...more,
  ];
}

describe("a manager is found, with no mapping and no finding,", () => {
  test.each([
    "Ibáñez, Søren",
    "Ibáñez Søren",
    "IBANEZ,SOREN",
    "søren ibáñez",
    "Dr. Søren Ibáñez",
    "Søren Ibáñez (On Leave)",
    "Søren Ibáñez (K-07)",
    "Søren Ibáñez (On Leave) (K-07)",
    "Ibáñez, Søren [K-07]",
    "K-07 - Søren Ibáñez",
    "Søren Ibáñez – K-07",
    "K-07 (Søren Ibáñez)",
    "K-07 Søren Ibáñez",
    "K-07: Ibáñez, Søren",
    "Søren Ibáñez|K-07",
    "Ｋ－０７",
    "Søren Ibáñez <soren@example.com>",
    '"Ibáñez, Søren" <SOREN@example.com>',
    "Søren Ibáñez (soren@example.com)",
    "mailto:soren@example.com",
    "CN=Søren Ibáñez,OU=Staff,DC=example,DC=com",
    "cn = soren ibanez, ou = Staff",
    "CN=Ibáñez\\, Søren,OU=Staff",
    "CN=Ib\\C3\\A1\\C3\\B1ez\\2C Soren,OU=Staff",
    'CN="Ibáñez, Søren",OU=Staff',
    "uid=K-07,ou=people,dc=example",
  ])("as %s", async (reference) => {
    expect(await checked(reportingTo(reference))).toMatchObject({ tree: "K-07 K-08>K-07", findings: [] });
  });

  test("when the names are surname first, and the references are not", async () => {
    const { tree, findings } = await checked(reportingTo("Søren Ibáñez", "Ibáñez, Søren"));
    expect([tree, findings]).toEqual(["K-07 K-08>K-07", []]);
  });

  test("by a column of distinguished names, in any spacing and case", async () => {
    const result = await checked([
      "Login,Name,DN,Manager",
      'sib,Søren Ibáñez,"CN=Ibanez\\, Soren,OU=Board,DC=example",',
      'wt1,Wen Tao,"CN=Wen Tao,OU=Sales,DC=example","cn=ibanez\\,soren, ou=board, dc=example"',
      'wt2,Wen Tao,"CN=Wen Tao,OU=Legal,DC=example","CN=Ibanez\\2c Soren,OU=Board,DC=example"',
      'pa,Pia Aho,"CN=Pia Aho,OU=Legal,DC=example","CN=Wen Tao ; OU=Legal ; DC=example"',
    ]);
    expect(result).toMatchObject({ tree: "pa>wt2 sib wt1>sib wt2>sib", findings: [] });
  });

  test("by id on some rows and by email on others, whichever are more", async () => {
    const more = [
      "K-09,Pia Aho,pia@example.com,wen@example.com",
      "K-10,Uma Das,uma@example.com,pia@example.com",
    ];
    expect(await checked(reportingTo("K-07", undefined, ...more))).toMatchObject({
      tree: "K-07 K-08>K-07 K-09>K-08 K-10>K-09",
      findings: [],
      mapping: { managerBy: "id" },
    });
  });
});

describe("initials and middle names", () => {
  test.each([
    ["S. Ibáñez", "Søren Ibáñez"],
    ["Ibáñez, S", "Søren Ibáñez"],
    ["Søren I.", "Søren Ibáñez"],
    ["Søren P. Ibáñez", "Søren Ibáñez"],
    ["Ibáñez, Søren P", "Søren Peter Ibáñez"],
    ["Søren Ibáñez", "Ibáñez, Søren P."],
    ["S.P. Ibáñez", "Søren Peter Ibáñez"],
    ["S. van Dijk", "Søren van Dijk"],
  ])("%s is read as %s, with a warning", async (reference, head) => {
    const { tree, findings } = await checked(reportingTo(reference, head));
    expect([tree, findings]).toEqual(["K-07 K-08>K-07", ["loose_match K-08"]]);
  });

  test.each([
    ["Søren K. Ibáñez", "Søren Peter Ibáñez"],
    ["T. Ibáñez", "Søren Ibáñez"],
    ["S. I.", "Søren Ibáñez"],
    ["Ibáñez", "Søren Ibáñez"],
    ["Søren Peter", "Søren Peter Ibáñez"],
    ["Søren Ibáñez", "Søren Holm-Ibáñez"],
    ["S. van Dijk", "Søren Dijk"],
  ])("%s is not read as %s", async (reference, head) => {
    const { findings } = await checked(reportingTo(reference, head), { managerBy: "name", root: "K-07" });
    expect(findings).toEqual(["manager_not_found K-08"]);
  });

  test("a name that fits two people is never a guess, unless an id or an email beside it tells", async () => {
    const sara = "K-09,Sara Ibáñez,sara@example.com,Søren Ibáñez";
    const unsure = await checked(reportingTo("S. Ibáñez", undefined, sara));
    expect(unsure).toMatchObject({ tree: "K-07 K-09>K-07", findings: ["manager_not_found K-08"] });
    expect(unsure.messages[0]).toContain("could be any of Søren Ibáñez (K-07) and Sara Ibáñez (K-09)");

    const told = await checked(reportingTo("S. Ibáñez (K-09)", undefined, sara), { managerBy: "name" });
    expect(told.tree).toBe("K-07 K-08>K-09 K-09>K-07");
  });

  test("the closest fit wins", async () => {
    const { tree } = await checked(
      reportingTo("Kim, Lee", "Kim Lee", "K-09,Lee Kim,lee@example.com,Kim Lee"),
    );
    expect(tree).toBe("K-07 K-08>K-09 K-09>K-07");
  });
});

test("a name and an id of two different people hold the link", async () => {
  const result = await checked(reportingTo("Pia Aho (K-07)", undefined, "K-09,Pia Aho,pia@example.com,K-07"));
  expect(result).toMatchObject({ tree: "K-07 K-09>K-07", findings: ["manager_not_found K-08"] });
});

test("whatever a reference or a part of it can match, it shares a key with", () => {
  const word = fc.constantFrom("Ana", "ana", "A.", "Ruiz", "RUÍZ", "R", "van", "007", "7", "７", "a@b.c");
  const joint = fc.constantFrom(" ", " ", ", ", "-", " - ", " (", ") ", "CN=", ",OU=", "\\, ");
  const text = fc
    .tuple(fc.constantFrom("", "", "CN=", "cn = "), word, fc.array(fc.tuple(joint, word), { maxLength: 2 }))
    .map((parts) => parts.flat(2).join(""));
  const field = fc.constantFrom("id", "name", "name", "email", "handle");
  let matches = 0;
  fc.assert(
    fc.property(field, fc.array(text, { minLength: 20, maxLength: 20 }), text, (by, values, reference) => {
      for (const clue of [{ field: by, text: reference }, ...cluesIn(reference, by)]) {
        const holders = new Holders<string>(clue.field);
        for (const value of values) holders.add(value, value);
        for (const value of holders.find(clue.text)?.holders ?? []) {
          matches += 1;
          expect(keysOfValue(clue.field, value).some((key) => keysOfReference(reference).includes(key))).toBe(
            true,
          );
        }
      }
    }),
    { seed: 7, numRuns: 2000 },
  );
  expect(matches).toBeGreaterThan(300);
});
