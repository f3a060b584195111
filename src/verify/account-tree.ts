import type { Directory } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import { breakLoops, groupBy } from "./graph.js";
import { listSome } from "./wording.js";
import { keysOf, type Worker } from "./worker.js";

export interface AccountTree {
  /** Every SA of the tenant but its branch, with its parent. */
  parents: Map<string, string>;
  findings: Finding[];
}

/** An SA keeps its place unless its rows agree on a parent that closes no loop. */
export function arrangeAccounts(workers: readonly Worker[], published: Directory): AccountTree {
  const { branch } = published;
  const lastGoodParent = (sa: string): string => published.accounts.get(sa)?.parent ?? branch;
  const parents = new Map([...published.accounts.keys()].map((sa) => [sa, lastGoodParent(sa)]));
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

  for (const [sa, people] of bySa) {
    const stated = [...new Set(people.flatMap((worker) => recordOf(worker).parentSa ?? []))].sort();
    if (stated.length > 1)
      keepPlace(sa, `its rows name the parents ${listSome(stated, (name) => `"${name}"`)}`);
    else parents.set(sa, stated[0] ?? branch);
  }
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
