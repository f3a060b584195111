import { groupBy } from "../lists.js";
import { labelOf } from "../wording.js";
import { createFinding, type Finding } from "./finding.js";
import type { Plan } from "./placement.js";
import {
  type HierarchyRole,
  isPermitted,
  isRoleEnabled,
  nameRoles,
  ROLE_NAMES,
  type RoleRules,
  requiredParents,
  roleOf,
} from "./roles.js";
import { holdLink, inKeyOrder, keysOf, nameSome, type Worker } from "./worker.js";

export function roleOfWorker({ values }: Worker): HierarchyRole | undefined {
  return roleOf(values?.role);
}

/** Holds the links that the rules do not allow. Those who share a role and a manager share a finding. */
export function holdRoleFaults(holders: readonly Worker[], rules: RoleRules): Finding[] {
  const hasOwner = holders.some(isOwnerWorker);

  function subjectOf(worker: Worker): string | undefined {
    const { manager, linkHeld } = worker;
    const role = roleOfWorker(worker) as HierarchyRole;
    // A manager who has left has a finding of their own.
    if (linkHeld || !manager?.employed) return undefined;
    if (!isRoleEnabled(rules, role)) return `disabled ${role}`;
    const isFree = requiredParents(rules, role, hasOwner).length === 0;
    return isFree || isPermitted(rules, roleOfWorker(manager), role) ? undefined : `${role} ${manager.key}`;
  }

  return [...groupBy(holders, subjectOf)].map(([subject, group]) => {
    const first = inKeyOrder(group)[0] as Worker;
    const role = roleOfWorker(first) as HierarchyRole;
    const words = isRoleEnabled(rules, role)
      ? describeWrongParent(group, role, requiredParents(rules, role, hasOwner))
      : describeDisabled(group, role);
    const finding = createFinding({
      code: "role_rule",
      subject,
      workers: keysOf(group),
      sa: first.sa,
      ...words,
    });
    for (const worker of group) holdLink(worker, finding);
    return finding;
  });
}

/** A head has no link to hold, so they stay. Anyone else with no manager has a finding for that already. */
export function findUnmanagedHeads(
  plans: readonly Plan[],
  holders: readonly Worker[],
  rules: RoleRules,
): Finding[] {
  const heads = new Set(plans.map(({ root }) => root));
  const hasOwner = holders.some(isOwnerWorker);
  return holders.flatMap((worker) => {
    if (!heads.has(worker) || worker.manager || worker.linkHeld) return [];
    const role = roleOfWorker(worker) as HierarchyRole;
    const parents = requiredParents(rules, role, hasOwner);
    if (parents.length === 0) return [];
    return createFinding({
      code: "role_rule",
      subject: `head ${worker.key}`,
      workers: [worker.key],
      sa: worker.sa,
      message: `${labelOf(worker)} has no manager, but ${nameRoles(role)} must report to ${nameRoles(...parents)}.`,
      remedy: "Give them a manager or another role, or change the role rules.",
    });
  });
}

function isOwnerWorker(worker: Worker): boolean {
  return roleOfWorker(worker) === "OWNER";
}

type Words = Pick<Finding, "message" | "remedy">;

function describeWrongParent(group: Worker[], role: HierarchyRole, parents: HierarchyRole[]): Words {
  const manager = group[0]?.manager as Worker;
  const held = roleOfWorker(manager);
  const link = `${nameSome(group)} ${group.length === 1 ? "reports" : "report"} to ${labelOf(manager)}`;
  const what = held ? `is ${nameRoles(held)}` : "has no role in the hierarchy";
  return {
    message: `${link}, who ${what}, but ${nameRoles(role)} must report to ${nameRoles(...parents)}.`,
    remedy: "Give them another manager or role, or change the role rules.",
  };
}

function describeDisabled(group: Worker[], role: HierarchyRole): Words {
  const verb = group.length === 1 ? "has" : "have";
  return {
    message: `${nameSome(group)} ${verb} the role ${ROLE_NAMES[role]}, which is switched off.`,
    remedy: "Give them another role, or switch this one on.",
  };
}
