// Series that only one in thousands of random ones is like, so the properties always start with them.

const JANUARY = "2021-01-01";

const feed = (kind: string, effective: string | undefined, ...changes: [id: string, change: object][]) => ({
  source: "hr",
  kind,
  effective,
  edits: changes.map(([id, change]) => [{ kind: "change", id, change }, JANUARY]),
});

/** A moves to an SA that then has no root. H, whom the change does not name, steps up before A is sent back. */
export const ROOT_IS_SENT_BACK = [
  feed("full", JANUARY, ["D", { sa: "west" }], ["I", { manager: "H" }]),
  feed("full", undefined, ["A", { manager: "A" }]),
  feed("incremental", JANUARY, ["A", { sa: "west", manager: "A" }]),
];

const sync = (day: string | undefined, missing: string[] | undefined, ...records: object[]) => ({
  source: "hr",
  at: day && Date.parse(day),
  missing,
  records: records.map((record) => ({ status: "active", ...record })),
});

/** The move of w16 waits while no root can be chosen. The last sync, which is far from them, ends that. */
export const FROZEN_SA_THAWS = [
  sync(undefined, undefined, { id: "w0", manager: "w9" }),
  sync("2021-06-01", ["w4"], { id: "w0", sa: "west" }),
  sync("2021-09-01", [], { id: "w2", manager: "w4", effectiveDate: "2021-06-01" }, { id: "w0" }),
  { worker: "w16", manager: "w20", at: Date.parse("2071-03-01") },
  sync(JANUARY, [], { id: "w1", manager: "w0" }),
  sync("2021-03-01", undefined, { id: "w0", manager: "w0" }, { id: "w0", hireDate: JANUARY }),
];

/** Under the root w2, the new link of w15 is held. Their old manager, w4, then comes back from another SA. */
export const LAST_GOOD_MANAGER_RETURNS = [
  sync(
    undefined,
    undefined,
    { id: "w4", manager: "w1", sa: "west" },
    { id: "w15", manager: "w0", effectiveDate: "2071-01-01" },
    { id: "w4", manager: "w1", hireDate: JANUARY, effectiveDate: "2071-02-01" },
  ),
  sync(undefined, undefined, { id: "w0", manager: "w0" }),
];
