import fc from "fast-check";
import { expect } from "vitest";
import { type Directory, homesOf } from "../../../src/engine/verify/directory.js";
import { DEFAULT_ROLE_RULES, type RoleRules } from "../../../src/engine/verify/roles.js";

export const anyRole = fc.constantFrom(
  ...["OWNER", "MANAGER", "MANAGER", "ASSISTANT_MANAGER", "SALES_REP", "SALES_REP", "BROKER", undefined],
);

const anyLimit = fc.constantFrom(null, null, null, 0, 1, 2);

export const anyRoleRules = fc.record({
  /** The ids of the rules that are the other way from their default. */
  switched: fc.uniqueArray(fc.integer({ min: 1, max: 16 }), { maxLength: 2 }),
  disabled: fc.constantFrom("", "", "", "ASSISTANT_MANAGER", "SALES_REP"),
  limits: fc.record({ managers: anyLimit, assistantsPerManager: anyLimit, repsPerParent: anyLimit }),
});

export function roleRulesOf({ switched, disabled, limits }): RoleRules {
  const { rules, enabledRoles } = DEFAULT_ROLE_RULES;
  return {
    rules: rules.map((rule) => ({ ...rule, isEnabled: rule.isEnabled !== switched.includes(rule.id) })),
    enabledRoles: { ...enabledRoles, ...(disabled && { [disabled]: false }) },
    limits,
  };
}

/** Gives how many new links it checked. A link that stood before is never taken away by a rule. */
export function expectNewLinksToKeep(rules: RoleRules, before: Directory, after: Directory): number {
  const homes = homesOf(after);
  const roleOf = (key: string) => after.people.get(key)?.role;
  const hasOwner = [...homes.keys()].some((key) => roleOf(key) === "OWNER");
  const links = [...after.managers].filter(([key]) => homes.has(key));
  const added = links.filter(
    ([key, manager]) => roleOf(key) && homes.has(manager) && before.managers.get(key) !== manager,
  );

  for (const [key, manager] of added) {
    const role = roleOf(key) as string;
    const parentsIn = (set: RoleRules) =>
      set.rules.filter(({ child, isEnabled }) => child === role && isEnabled).map(({ parent }) => parent);
    expect(rules.enabledRoles[role], `${key} has a role that is off`).not.toBe(false);
    if (parentsIn(rules).some((parent) => hasOwner || parent !== "OWNER")) {
      const permitted = [...parentsIn(rules), ...parentsIn(DEFAULT_ROLE_RULES)];
      expect(permitted, `the manager of ${key}`).toContain(roleOf(manager));
    }
    const limit = {
      ASSISTANT_MANAGER: rules.limits.assistantsPerManager,
      SALES_REP: rules.limits.repsPerParent,
    }[role];
    const peers = links.filter(([other, theirs]) => theirs === manager && roleOf(other) === role);
    expect(peers.length, `the team of ${manager}`).toBeLessThanOrEqual(limit ?? peers.length);
  }
  return added.length;
}
