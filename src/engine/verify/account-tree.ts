import { groupBy } from "../../platform/lists.js";
import { listSome } from "../../platform/wording.js";
import { type Directory, PLACEHOLDER } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import type { Overrides } from "./overrides.js";
import { breakLoops } from "./walks.js";
import { keysOf, type Worker } from "./worker.js";

export interface AccountTree {
  /** Every SA of the tenant but its branch, with its parent. */
  parents: Map<string, string>;
  findings: Finding[];
}

/** An SA keeps its place unless an operation gives it a parent, or its rows agree on one, that closes no loop. */
export function arrangeAccounts(
  workers: readonly Worker[],
  inUse: readonly string[],
  published: Directory,
  overrides: Overrides,
): AccountTree {
  const { branch } = published;
  const lastGoodParent = (sa: string): string => published.accounts.get(sa)?.parent ?? branch;
  const parents = new Map([...published.accounts.keys(), ...inUse].map((sa) => [sa, lastGoodParent(sa)]));
  const findings: Finding[] = [];

  const recordOf = ({ employed, reading }: Worker) =>
    employed && reading.kind === "readable" ? reading.record : {};
  const bySa = groupBy(workers, (worker) => recordOf(worker).sa);
  bySa.delete(branch);

  function keepPlace(sa: string, why: string): void {
    parents.set(sa, lastGoodParent(sa));
    findings.push(
      createFinding({
        code: "unreadable_value",
        subject: `parentSa:${sa}`,
        workers: keysOf((bySa.get(sa) ?? []).filter((worker) => recordOf(worker).parentSa)),
        sa,
        message: `"${sa}" stays under "${lastGoodParent(sa)}", because ${why}.`,
        remedy: "Give each SA one parent, which is not below it.",
      }),
    );
  }

  const statedFor = (sa: string): string[] =>
    [...new Set(bySa.get(sa)?.flatMap((worker) => recordOf(worker).parentSa ?? []))].sort();
  for (const sa of bySa.keys()) {
    const stated = statedFor(sa);
    if (stated.length > 1)
      keepPlace(sa, `its rows name the parents ${listSome(stated, (name) => `"${name}"`)}`);
    else parents.set(sa, stated[0] ?? branch);
  }
  for (const [sa, parent] of manualParents(overrides, statedFor)) parents.set(sa, parent);
  for (const parent of [...parents.values()]) {
    if (!parents.has(parent)) parents.set(parent, branch);
  }
  parents.delete(branch);

  breakLoops(
    parents.keys(),
    (sa) => parents.get(sa),
    (loop) => {
      const moved = loop.filter((sa) => parents.get(sa) !== lastGoodParent(sa));
      for (const sa of moved) keepPlace(sa, `the parent "${parents.get(sa)}" would close a loop`);
    },
  );
  return { parents, findings };
}

/** Rows that name no parent, or several, do not overrule an operation. */
function manualParents(overrides: Overrides, statedFor: (sa: string) => string[]): Map<string, string> {
  const parents = new Map<string, string>();
  for (const override of overrides.of(PLACEHOLDER).filter(({ kind }) => kind === "parent")) {
    const { sa = "", value, against } = override;
    const [stated = against, rival] = statedFor(sa);
    if (stated === against || rival) parents.set(sa, value);
    else overrides.end(override, stated === value ? "agreed" : "overruled", { workerId: `"${sa}"` });
  }
  return parents;
}
