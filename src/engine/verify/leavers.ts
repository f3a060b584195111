import { groupBy } from "../../platform/lists.js";
import { labelOf, plural } from "../../platform/wording.js";
import type { Account, PersonKey } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import type { Worker } from "./worker.js";

/** One finding for each vacated membership that reports or customers still hang from. */
export function findLeaversWithDependants(
  sa: string,
  account: Account,
  workers: Map<PersonKey, Worker>,
): Finding[] {
  const { members } = account;
  const vacated = new Set<PersonKey>();
  members.forEach(({ home }, key) => {
    if (!home && !workers.get(key)?.guestIn?.has(sa)) vacated.add(key);
  });
  const reportsOf = groupBy(members.values(), ({ manager }) =>
    manager && vacated.has(manager) ? manager : undefined,
  );

  return [...vacated].flatMap((key) => {
    const leaver = workers.get(key) as Worker;
    const reports = reportsOf.get(key) ?? [];
    const ownsCustomers = leaver?.ownsIn?.includes(sa) || undefined;
    if (reports.length === 0 && !ownsCustomers) return [];

    const dependants = [reports.length > 0 && plural(reports.length, "report"), ownsCustomers && "customers"];
    const left = leaver.employed
      ? `has moved to "${leaver.sa}"`
      : leaver.removed
        ? "was removed"
        : "has left";
    const isRoot = key === account.root;
    const ties = isRoot
      ? `is still the head of "${sa}"`
      : `still has ${dependants.filter(Boolean).join(" and ")} in "${sa}"`;
    return createFinding({
      code: "leaver_has_dependants",
      subject: JSON.stringify([sa, key]),
      workers: [key],
      dependants: reports.length,
      ownsCustomers,
      sa,
      message: `${labelOf(leaver)} ${left}, but ${ties}. Their own access there has ended.`,
      remedy: isRoot
        ? "Leave the manager of their successor blank."
        : remedyFor(reports.length, ownsCustomers),
    });
  });
}

function remedyFor(reports: number, ownsCustomers = false): string {
  if (!ownsCustomers) return "Give their reports a new manager.";
  return `Give their ${reports > 0 ? "reports a new manager, and their " : ""}customers a new owner.`;
}
