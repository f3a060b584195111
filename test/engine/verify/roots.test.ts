import { describe, expect, it } from "vitest";
import { Sandbox, synced } from "./fixtures.js";

describe("the root of an SA", () => {
  it("is the candidate who heads the most people", () => {
    expect(synced("A B>A X Y>X Z>Y")).toMatchObject({ tree: "X Y>X Z>Y", errors: ["multiple_roots A"] });
  });

  it("is nobody in a tie, which is one finding that lists the candidates", () => {
    const { tree, errors, verdict } = synced("A B>A X Y>X");

    expect(tree).toBe("");
    expect(errors).toEqual(["no_root A X"]);
    expect(verdict.tally).toMatchObject({ held: 2, waiting: 2 });
  });

  it("heads somebody, unless they are the only person", () => {
    expect(synced("A").tree).toBe("A");
    expect(synced("A B>Z")).toMatchObject({ tree: "", errors: ["manager_not_found B", "no_root A"] });
  });

  it("stays the present one against a rival with a larger team", () => {
    const { tree, errors } = synced("A B>A", "A B>A X Y>X Z>X");

    expect(tree).toBe("A B>A");
    expect(errors).toEqual(["multiple_roots X"]);
  });

  it("is whom the mapping names, even with a manager of their own or a smaller team", () => {
    const sandbox = new Sandbox({ root: "A" }).sync("A>A B>A X Y>X Z>X");

    expect(sandbox).toMatchObject({ tree: "A B>A", errors: ["multiple_roots X"] });
  });

  it("is chosen as usual once the person whom the mapping names has left", () => {
    expect(new Sandbox({ root: "A" }).sync("A B>A C>B").sync("B C>B").tree).toBe("B C>B");
  });

  it("changes in one step when the feed states a new one", () => {
    expect(synced("A B>A C>A", "B A>B C>A")).toMatchObject({ tree: "A>B B C>A", errors: [] });
  });

  it("goes under their successor when the feed gives them no link", () => {
    expect(synced("A B>A C>A", "A B C>B")).toMatchObject({ tree: "A>B B C>B", warnings: ["attached A"] });
  });

  it("stays, suspended, after leaving, until a successor takes over what hangs from them", () => {
    const sandbox = synced("A B>A C>A D>B", "B>A C>A D>B");
    expect(sandbox).toMatchObject({ tree: "A:suspended B>A C>A D>B", errors: ["leaver_has_dependants A"] });

    expect(sandbox.sync("B C>A D>B")).toMatchObject({ tree: "B C>B D>B", errors: [] });
  });

  it("takes in the other candidates with extraRoots: attach", () => {
    const sandbox = new Sandbox({ extraRoots: "attach" }).sync("A B>A C>A X Y>X Z");

    expect(sandbox).toMatchObject({ tree: "A B>A C>A X>A Y>X Z>A", errors: [], warnings: ["attached X Z"] });
  });
});

describe("several SAs", () => {
  it("each have a tree of their own, while manager links cross them", () => {
    const { tree, directory } = synced("A B>A W>A@west V>W@west");

    expect(tree).toBe("A B>A V>W@west W@west");
    expect(directory.managers.get("hr:W")).toBe("hr:A");
  });

  it("put someone whose manager is elsewhere under the root, with a warning", () => {
    expect(synced("A B>A W>A@west V>W@west U>B@west")).toMatchObject({
      tree: "A B>A U>W@west V>W@west W@west",
      warnings: ["attached U"],
    });
  });

  it("go on publishing when one of them has no root", () => {
    expect(synced("A B>A U>A@west V>A@west")).toMatchObject({ tree: "A B>A", errors: ["no_root U V"] });
  });

  it("let a whole department move cleanly", () => {
    expect(synced("A D>A B>A C>B", "A D>A B>A@west C>B@west")).toMatchObject({
      tree: "A B@west C>B@west D>A",
      errors: [],
    });
  });

  it("keep a suspended membership for a mover who leaves reports behind", () => {
    expect(synced("A B>A C>B", "A B>A@west C>B")).toMatchObject({
      tree: "A B>A:suspended B@west C>B",
      errors: ["leaver_has_dependants B"],
    });
  });

  it("do not make someone root of one because they left another as its root", () => {
    const { tree } = synced("A@west B>A D>B H>D", "A@west B>A@west D>B H>D", "A B>A@west D>B H");

    expect(tree).toBe("A>B A@west:suspended B:suspended B>A@west D>B H>D");
  });

  it("keep an SA that loses its root as it was, but for the access of its leavers", () => {
    const sandbox = synced("A B>A C>A", "A B C>A:terminated");

    expect(sandbox).toMatchObject({ tree: "A B>A C>A:suspended", errors: ["no_root A B"] });
  });

  it("hang from the parents that their rows name, unless that closes a loop", () => {
    const parentsOf = ({ directory }: Sandbox) =>
      Object.fromEntries([...directory.accounts].map(([sa, { parent }]) => [sa, parent]));
    const city = { id: "C", sa: "city", parentSa: "west" };
    const sandbox = synced([{ id: "W", sa: "west" }, city]);
    expect(parentsOf(sandbox)).toEqual({ main: null, west: "main", city: "west" });

    sandbox.sync([{ id: "W", sa: "west", parentSa: "city" }, city]);
    expect(parentsOf(sandbox)).toEqual({ main: null, west: "main", city: "west" });
    expect(sandbox.warnings).toEqual(["unreadable_value W"]);
  });
});
