// The roles of the hierarchy, and what a tenant's rules say of a link between two of them.

export const PARENT_ROLES = ["SUPER_ADMIN", "OWNER", "MANAGER", "ASSISTANT_MANAGER"] as const;
export const CHILD_ROLES = ["MANAGER", "ASSISTANT_MANAGER", "SALES_REP", "BROKER"] as const;
export const OPTIONAL_ROLES = ["MANAGER", "ASSISTANT_MANAGER", "SALES_REP"] as const;

export type HierarchyRole = (typeof PARENT_ROLES)[number] | (typeof CHILD_ROLES)[number];
export type OptionalRole = (typeof OPTIONAL_ROLES)[number];

export const ROLE_NAMES: Record<HierarchyRole, string> = {
  SUPER_ADMIN: "super admin",
  OWNER: "owner",
  MANAGER: "manager",
  ASSISTANT_MANAGER: "assistant manager",
  SALES_REP: "sales rep",
  BROKER: "broker",
};

export interface RoleRule {
  /** Names the pair of roles, in every tenant. */
  id: number;
  parent: (typeof PARENT_ROLES)[number];
  child: (typeof CHILD_ROLES)[number];
  isEnabled: boolean;
  requiresApproval: boolean;
}

/** Null is no limit. */
export interface RoleLimits {
  managers: number | null;
  assistantsPerManager: number | null;
  repsPerParent: number | null;
}

export interface RoleRules {
  rules: RoleRule[];
  enabledRoles: Record<OptionalRole, boolean>;
  limits: RoleLimits;
  /**
   * Release 1.0.0 stored them, and published their time by its own checks: it held no new role, nor a link to a
   * parent whose role is off, and counted no guests.
   */
  isLenient?: boolean;
}

const STANDARD_LINKS = [
  "OWNER MANAGER",
  "MANAGER ASSISTANT_MANAGER",
  "ASSISTANT_MANAGER SALES_REP",
  "MANAGER SALES_REP",
];

export const DEFAULT_ROLE_RULES: RoleRules = {
  rules: PARENT_ROLES.flatMap((parent, row) =>
    CHILD_ROLES.map((child, column) => ({
      id: row * CHILD_ROLES.length + column + 1,
      parent,
      child,
      isEnabled: isStandard(parent, child),
      requiresApproval: false,
    })),
  ),
  enabledRoles: { MANAGER: true, ASSISTANT_MANAGER: true, SALES_REP: true },
  limits: { managers: null, assistantsPerManager: null, repsPerParent: null },
};

function isStandard(parent: HierarchyRole | undefined, child: HierarchyRole): boolean {
  return STANDARD_LINKS.includes(`${parent} ${child}`);
}

/** "Sales rep" is `SALES_REP`. Undefined for a role that is no part of the hierarchy. */
export function roleOf(text: string | null | undefined): HierarchyRole | undefined {
  const word = text?.toUpperCase().replace(/[\s-]+/g, "_");
  return word && Object.hasOwn(ROLE_NAMES, word) ? (word as HierarchyRole) : undefined;
}

/** Undefined unless it is enabled. */
export function ruleBetween(
  { rules }: RoleRules,
  parent: HierarchyRole | undefined,
  child: HierarchyRole | undefined,
): RoleRule | undefined {
  return rules.find((rule) => rule.isEnabled && rule.parent === parent && rule.child === child);
}

/** The roles to one of which a child must report. Empty if they may report to anyone. */
export function requiredParents(
  { rules }: RoleRules,
  child: HierarchyRole,
  hasOwner: boolean,
): HierarchyRole[] {
  const parents = rules.filter((rule) => rule.isEnabled && rule.child === child).map(({ parent }) => parent);
  return parents.some((parent) => hasOwner || parent !== "OWNER") ? parents : [];
}

/** Switching off one of the standard rules stops it from being enforced. It does not forbid its link. */
export function isPermitted(
  rules: RoleRules,
  parent: HierarchyRole | undefined,
  child: HierarchyRole,
): boolean {
  return isStandard(parent, child) || ruleBetween(rules, parent, child) !== undefined;
}

export function isRoleEnabled({ enabledRoles }: RoleRules, role: HierarchyRole): boolean {
  return enabledRoles[role as OptionalRole] ?? true;
}

export function hasLimits({ limits }: RoleRules): boolean {
  return Object.values(limits).some((limit) => limit !== null);
}

/** "an owner", or "a manager or an assistant manager". */
export function nameRoles(...roles: HierarchyRole[]): string {
  const names = roles.map((role) => ROLE_NAMES[role]);
  return names.map((name) => `${/^[ao]/.test(name) ? "an" : "a"} ${name}`).join(" or ");
}

export function isOwner(role: string | null | undefined): boolean {
  return roleOf(role) === "OWNER";
}
