import { groupBy } from "../../platform/lists.js";
import { labelOf } from "../../platform/wording.js";
import { createFinding, type Finding } from "./finding.js";
import type { Plan } from "./placement.js";
import type { RoleChanges } from "./role-changes.js";
import type { GuestLink } from "./role-guests.js";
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

/** A member who is given a role that is switched off keeps their last good one. */
export function holdDisabledRoles(
  holders: readonly Worker[],
  changes: RoleChanges,
  rules: RoleRules,
): Finding[] {
  const byRole = groupBy(holders, (worker) => {
    const role = roleOfWorker(worker);
    return role && !isRoleEnabled(rules, role) && worker.lastGood && changes.isNew(worker) ? role : undefined;
  });
  return [...byRole].map(([role, group]) => {
    const message = `${nameSome(group)} cannot be given the role ${ROLE_NAMES[role]}, which is switched off.`;
    const finding = findingOn(group, `new ${role}`, { message, remedy: DISABLED_REMEDY });
    for (const worker of group) changes.hold(worker, finding);
    return finding;
  });
}

/** Holds the links that the rules do not allow. Those who share a role and a manager share a finding. */
export function holdRoleFaults(holders: readonly Worker[], rules: RoleRules, hasOwner: boolean): Finding[] {
  const bySubject = groupBy(holders, (worker) =>
    // A manager who has left has a finding of their own.
    worker.linkHeld || !worker.manager?.employed
      ? undefined
      : faultOf(worker, worker.manager, rules, hasOwner),
  );
  return [...bySubject].map(([subject, group]) => {
    const finding = findingOn(group, subject, describe(group, group[0]?.manager as Worker, rules, hasOwner));
    for (const worker of group) holdLink(worker, finding);
    return finding;
  });
}

/** Only an operation makes a guest's link, and is refused for such a finding. So there is nothing to hold. */
export function findGuestFaults(links: readonly GuestLink[], rules: RoleRules, hasOwner: boolean): Finding[] {
  const bySubject = groupBy(links, ({ sa, guest, manager }) => {
    const fault = faultOf(guest, manager, rules, hasOwner);
    return fault && `guest ${fault} in ${sa}`;
  });
  return [...bySubject].map(([subject, group]) => {
    const { sa, manager } = group[0] as GuestLink;
    const guests = group.map(({ guest }) => guest);
    const { message, remedy } = describe(guests, manager, rules, hasOwner);
    return { ...findingOn(guests, subject, { message: `In "${sa}", ${message}`, remedy }), sa };
  });
}

/** The subject of the finding, if the rules do not allow this link. */
function faultOf(worker: Worker, manager: Worker, rules: RoleRules, hasOwner: boolean): string | undefined {
  const role = roleOfWorker(worker) as HierarchyRole;
  if (!isRoleEnabled(rules, role)) return `disabled ${role}`;
  const isFree = requiredParents(rules, role, hasOwner).length === 0;
  const fits = isFree || isPermitted(rules, roleOfWorker(manager), role);
  return fits && !hasDisabledRole(manager, rules) ? undefined : `${role} ${manager.key}`;
}

function hasDisabledRole(manager: Worker, rules: RoleRules): boolean {
  const role = roleOfWorker(manager);
  return !rules.isLenient && role !== undefined && !isRoleEnabled(rules, role);
}

/** A head has no link to hold, so they stay. Anyone else with no manager has a finding for that already. */
export function findUnmanagedHeads(
  plans: readonly Plan[],
  holders: readonly Worker[],
  rules: RoleRules,
  hasOwner: boolean,
): Finding[] {
  const heads = new Set(plans.map(({ root }) => root));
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

type Words = Pick<Finding, "message" | "remedy">;

const DISABLED_REMEDY = "Give them another role, or switch this one on.";

export function findingOn(people: readonly Worker[], subject: string, words: Words): Finding {
  const sa = inKeyOrder(people)[0]?.sa;
  return createFinding({ code: "role_rule", subject, workers: keysOf(people), sa, ...words });
}

function describe(group: Worker[], manager: Worker, rules: RoleRules, hasOwner: boolean): Words {
  const [role, parent] = [roleOfWorker(group[0] as Worker) as HierarchyRole, roleOfWorker(manager)];
  const isOne = group.length === 1;
  if (!isRoleEnabled(rules, role)) {
    return {
      message: `${nameSome(group)} ${isOne ? "has" : "have"} the role ${ROLE_NAMES[role]}, which is switched off.`,
      remedy: DISABLED_REMEDY,
    };
  }
  const link = `${nameSome(group)} ${isOne ? "reports" : "report"} to ${labelOf(manager)}`;
  const what = parent ? `is ${nameRoles(parent)}` : "has no role in the hierarchy";
  const rule = hasDisabledRole(manager, rules)
    ? "that role is switched off"
    : `${nameRoles(role)} must report to ${nameRoles(...requiredParents(rules, role, hasOwner))}`;
  return {
    message: `${link}, who ${what}, but ${rule}.`,
    remedy: "Give them another manager or role, or change the role rules.",
  };
}
