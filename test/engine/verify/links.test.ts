import { describe, expect, it } from "vitest";
import { Sandbox, synced } from "./fixtures.js";

describe("a link that cannot be used", () => {
  it.each([
    ["self_management B", "A B>B C>A D>B E>D"],
    ["manager_not_found B", "A B>Z C>A D>B E>D"],
    ["multiple_roots B", "A B C>A D>B E>D F>A G>A"],
  ])("is one %s finding, with the newcomers below it waiting", (finding, feed) => {
    const { errors, verdict, tree } = synced(feed);

    expect(errors).toEqual([finding]);
    expect(verdict.findings[0]?.waiting).toBe(2);
    expect(verdict.tally).toMatchObject({ held: 1, waiting: 2 });
    expect(tree).not.toMatch(/[BDE]/);
  });

  it("gives a newcomer a person record, but no manager and no membership", () => {
    const { directory, tree } = synced("A C>A B>Z#Buyer");

    expect(directory.people.get("hr:B")?.title).toBe("Buyer");
    expect(directory.managers.has("hr:B")).toBe(false);
    expect(tree).toBe("A C>A");
  });

  it.each(["B>B#Buyer", "B>Z#Buyer", "B#Buyer", "B>C#Buyer"])(
    "keeps a member's last good manager, their team and their other changes: %s",
    (row) => {
      const { tree, errors } = synced("A B>A C>B D>A", `A ${row} C>B D>A`);

      expect(tree).toBe("A B>A#Buyer C>B D>A");
      expect(errors).toHaveLength(1);
    },
  );

  it("is one finding for all who name the same missing manager, and resolves when they arrive", () => {
    const sandbox = synced("A B>A C>Z D>Z");
    expect(sandbox.errors).toEqual(["manager_not_found C D"]);

    sandbox.sync("A B>A C>Z D>Z Z>B");
    expect(sandbox).toMatchObject({ errors: [], tree: "A B>A C>Z D>Z Z>B" });
  });

  it("does not take a member out of the tree by moving them under someone who waits", () => {
    const { tree, errors } = synced("A B>A C>A", "A B>N C>A N>Z");

    expect(tree).toBe("A B>A C>A");
    expect(errors).toEqual(["manager_not_found N"]);
  });

  it("is parked under Unmapped Manager where the mapping asks, until it is mended", () => {
    const sandbox = new Sandbox({ unresolved: "placeholder" }).sync("A B>A C>Z D>C");
    expect(sandbox.tree).toBe("A B>A C>unmapped-manager D>C unmapped-manager>A");
    expect(sandbox.errors).toEqual(["manager_not_found C"]);

    expect(sandbox.sync("A B>A C>B D>C").tree).toBe("A B>A C>B D>C");
  });
});

describe("a loop", () => {
  it("is one finding that spells out its path", () => {
    const { verdict } = synced("A B>A 17>31 31>44 44>17 X>44 Y>X");

    expect(verdict.findings).toMatchObject([
      { code: "cycle", waiting: 2, message: "17 reports to 31, who reports to 44, who reports to 17." },
    ]);
  });

  it("is not found when two people swap places", () => {
    expect(synced("R A>R B>A", "R B>R A>B")).toMatchObject({ errors: [], tree: "A>B B>R R" });
  });

  it("is found when only half of a swap arrives, and the old tree stays", () => {
    expect(synced("R A>R B>A", "R A>B B>A")).toMatchObject({ errors: ["cycle A B"], tree: "A>R B>A R" });
  });

  it("that falling back to an old link closes is held in turn", () => {
    const { errors, tree } = synced("R A>R B>A", "R A>B B>Z");

    expect(errors).toEqual(["cycle A B", "manager_not_found B"]);
    expect(tree).toBe("A>R B>A R");
  });

  it("is found across SAs", () => {
    expect(synced("R A>R B>A@west", "R A>B B>A@west").errors).toEqual(["cycle A B"]);
  });
});

describe("a manager reference", () => {
  it("may differ in letter case or leading zeros, with one warning for all", () => {
    const { tree, warnings } = synced("007 dfe>7 C>DFE");

    expect(tree).toBe("007 C>dfe dfe>007");
    expect(warnings).toEqual(["loose_match C dfe"]);
  });

  it("is matched exactly before it is matched loosely", () => {
    expect(synced("07 7>07 C>7")).toMatchObject({ tree: "07 7>07 C>7", warnings: [] });
  });

  it("is held when it loosely fits two people", () => {
    const { errors, verdict } = synced("07 007>07 C>7");

    expect(errors).toEqual(["manager_not_found C"]);
    expect(verdict.findings[0]?.message).toContain("could be any of 007 and 07");
  });

  it.each(["NULL", "n/a", "None", "-", "0", "xx"])("of %s means no manager", (marker) => {
    expect(synced(`A>${marker} B>A`)).toMatchObject({ errors: [], tree: "A B>A" });
  });

  it("of 0 means the worker with that id, if there is one", () => {
    expect(synced("0 A>0 B>A").tree).toBe("0 A>0 B>A");
  });

  it("may be a marker of the mapping's own", () => {
    expect(new Sandbox({ noManager: ["Board"] }).sync("A>board B>A").errors).toEqual([]);
  });

  it("by email goes to the present holder of a reused address", () => {
    const sandbox = new Sandbox({ referenceField: "email" }).sync([
      { id: "A", email: "head@example.com" },
      { id: "old", email: "lead@example.com", manager: "head@example.com", status: "terminated" },
      { id: "new", email: "lead@example.com", manager: "head@example.com" },
      { id: "C", manager: "Lead@example.com" },
    ]);

    expect(sandbox.tree).toBe("A C>new new>A");
  });

  it("to someone who left and is no member is not found", () => {
    expect(synced("A D>A B>A:terminated C>B").errors).toEqual(["manager_not_found C"]);
  });
});
