import { describe, expect, it } from "vitest";
import type { WorkerRecord } from "../../../mappings/record.js";
import { synced } from "./fixtures.js";

describe("rows of one worker", () => {
  it("count once when they agree", () => {
    expect(synced("A B>A B>A")).toMatchObject({ tree: "A B>A", errors: [] });
  });

  it("are held when they disagree, and the message says on what", () => {
    const { tree, verdict } = synced("A C>A B>A#Buyer B>A#Clerk");

    expect(tree).toBe("A C>A");
    expect(verdict.findings).toMatchObject([
      { code: "duplicate_id", message: 'Worker B has 2 rows that disagree on title ("Buyer" and "Clerk").' },
    ]);
  });

  it.each(["B>C#Clerk B>A#Lead", "B>C:garbled#Clerk", "B>A:terminated B>A"])(
    "leave a member's last good values and access alone while held: %s",
    (rows) => {
      expect(synced("A C>A B>A#Buyer", `A C>A ${rows}`).tree).toBe("A B>A#Buyer C>A");
    },
  );

  it("end access when they are held, but all say that the person has left", () => {
    expect(synced("A C>A B>A", "A C>A B>A:terminated B>C:terminated").tree).toBe("A B>A:suspended C>A");
  });

  it("keep an employee who carries on as a contractor active, under the live position's manager", () => {
    const { tree, errors } = synced([
      { id: "A" },
      { id: "C", manager: "A" },
      { id: "B", manager: "A", positionId: "staff", primary: true, status: "terminated" },
      { id: "B", manager: "C", positionId: "contract", primary: false, status: "active" },
    ]);

    expect(errors).toEqual([]);
    expect(tree).toBe("A B>C C>A");
  });

  it("take the manager from the primary position when several are live", () => {
    const { tree } = synced([
      { id: "A" },
      { id: "C", manager: "A" },
      { id: "B", manager: "A", positionId: "1", primary: false },
      { id: "B", manager: "C", positionId: "2", primary: true },
    ]);

    expect(tree).toBe("A B>C C>A");
  });
});

describe("employment on 1 March 2026", () => {
  it.each<[WorkerRecord, string]>([
    [{ terminationDate: "2026-03-01" }, "A B>A C>A"],
    [{ terminationDate: "2026-02-28", status: "active" }, "A C>A"],
    [{ terminationDate: "2026-03-31", status: "terminated" }, "A B>A C>A"],
    [{ terminationDate: "2020-01-01", hireDate: "2024-01-01" }, "A B>A C>A"],
    [{ hireDate: "2026-03-02" }, "A C>A"],
    [{ status: "on_leave" }, "A B>A:on_leave C>A"],
    [{ status: "suspended" }, "A B>A:suspended C>A"],
  ])("of %j gives %s", (values, tree) => {
    expect(synced([{ id: "A" }, { id: "C", manager: "A" }, { id: "B", manager: "A", ...values }]).tree).toBe(
      tree,
    );
  });

  it("is judged again when the next date comes", () => {
    const sandbox = synced([{ id: "A" }, { id: "B", manager: "A", hireDate: "2026-03-09" }]);
    expect(sandbox.verdict).toMatchObject({ tally: { upcoming: 1 } });

    sandbox.today = "2026-03-09";
    expect(sandbox.verify().tree).toBe("A B>A");
  });
});

describe("a leaver", () => {
  it("with reports loses access, and stays a link in their chain", () => {
    expect(synced("A B>A C>B", "A C>B")).toMatchObject({
      tree: "A B>A:suspended C>B",
      errors: ["leaver_has_dependants B"],
    });
  });

  it("goes cleanly when their team leaves or moves in the same run", () => {
    expect(synced("A B>A C>B D>B", "A D>A")).toMatchObject({ tree: "A D>A", errors: [] });
  });

  it("returns with the same worker id", () => {
    expect(synced("A C>A B>A", "A C>A", "A C>A B>C").tree).toBe("A B>C C>A");
  });
});

describe("a warning that many rows share", () => {
  it("is one finding, and holds nothing", () => {
    const fault = { code: "missing_field", field: "email", problem: "blank", remedy: "Add it." } as const;
    const sandbox = synced([
      { id: "A", email: "desk@example.com" },
      { id: "B", manager: "A", email: "DESK@example.com" },
      { id: "C", manager: "A", faults: [fault] },
      { id: "D", manager: "A", faults: [fault] },
    ]);

    expect(sandbox.warnings).toEqual(["duplicate_email A B", "missing_field C D"]);
    expect(sandbox.tree).toBe("A B>A C>A D>A");
  });
});
