import type { Account, PersonKey } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import { groupBy } from "./graph.js";
import { labelOf, plural } from "./wording.js";
import type { Worker } from "./worker.js";

/** One finding for each vacated seat that somebody still hangs from. */
export function findLeaversWithDependants(
  sa: string,
  account: Account,
  workers: Map<PersonKey, Worker>,
): Finding[] {
  const { members } = account;
  const vacated = new Set<PersonKey>();
  members.forEach(({ home }, key) => {
    if (!home) vacated.add(key);
  });
  const reportsOf = groupBy(members.values(), ({ manager }) =>
    manager && vacated.has(manager) ? manager : undefined,
  );

  return [...reportsOf].map(([key, reports]) => {
    const leaver = workers.get(key) as Worker;
    const left = leaver.employed ? `has moved to "${leaver.sa}"` : "has left";
    const isRoot = key === account.root;
    const ties = isRoot
      ? `is still the head of "${sa}"`
      : `still has ${plural(reports.length, "report")} in "${sa}"`;
    return createFinding({
      code: "leaver_has_dependants",
      subject: JSON.stringify([sa, key]),
      workers: [key],
      dependants: reports.length,
      sa,
      message: `${labelOf(leaver)} ${left}, but ${ties}. Their own access there has ended.`,
      remedy: isRoot ? "Leave the manager of their successor blank." : "Give their reports a new manager.",
    });
  });
}
