import type { RoleConfig, RoleRule } from "../api/documents.js";
import { type Ask, form, type OperationForm, yesOrNo } from "../operations/form.js";
import { sentenceCase } from "../words/fields.js";

export const LIMIT_NAMES = {
  max_managers: "Most managers",
  max_assistant_managers_per_manager: "Most assistant managers for each manager",
  max_sales_reps_per_parent: "Most sales reps for each parent",
};

export function roleName(role: string): string {
  return sentenceCase(role.toLowerCase());
}

export function ruleName({ parent_role, child_role }: RoleRule): string {
  return `${roleName(child_role)} under ${roleName(parent_role).toLowerCase()}`;
}

/** Only what was changed is sent, so that the preview and the audit trail say just that. */
export function changeConfig(config: RoleConfig): OperationForm {
  const roles = Object.entries(config.roles_enabled);
  const limits = Object.entries(LIMIT_NAMES) as [keyof typeof LIMIT_NAMES, string][];
  const asks: Record<string, Ask> = Object.fromEntries([
    ...roles.map(([role, isOn]) => [role, yesOrNo(`${roleName(role)} is in use`, isOn)]),
    ...limits.map(([key, label]) => [
      key,
      {
        type: "count",
        label,
        isOptional: true,
        hint: "Blank is no limit.",
        initial: String(config[key] ?? ""),
      },
    ]),
  ]);
  return form({
    verb: "Change",
    title: "Change the roles and limits",
    asks,
    operation: (answers) => {
      const changed = <Key extends string>(pairs: [Key, unknown][]): Key[] =>
        pairs.map(([key]) => key).filter((key) => answers[key] !== asks[key]?.initial);
      return {
        kind: "set_role_config",
        roles_enabled: Object.fromEntries(changed(roles).map((role) => [role, answers[role] === "yes"])),
        ...Object.fromEntries(
          changed(limits).map((key) => [key, answers[key] ? Number(answers[key]) : null]),
        ),
      };
    },
  });
}

export function changeRule(rule: RoleRule, mayChangeGlobal: boolean): OperationForm {
  const options = { own: "This organisation", global: "All organisations that have no rule of their own" };
  const asks: Record<string, Ask> = {
    isOn: yesOrNo("The rule is on", rule.is_enabled),
    needsApproval: yesOrNo("Actions and access need the parent's approval", rule.requires_approval),
  };
  if (mayChangeGlobal) asks.scope = { type: "choice", label: "For", options, initial: "own" };
  return form({
    verb: "Change",
    title: `Change the rule: ${ruleName(rule)}`,
    asks,
    operation: ({ isOn, needsApproval, scope }) => ({
      kind: scope === "global" ? "set_global_role_rule" : "set_role_rule",
      rule: rule.id,
      is_enabled: isOn === "yes",
      requires_approval: needsApproval === "yes",
    }),
  });
}

export function resetRule(rule: RoleRule): OperationForm {
  return form({
    verb: "Reset",
    title: `Reset the rule: ${ruleName(rule)}`,
    operation: () => ({ kind: "reset_role_rule", rule: rule.id }),
  });
}

export const PLACE_REPS = form({
  verb: "Place reps",
  title: "Place the sales reps who have no parent",
  asks: {
    manager: {
      type: "person",
      label: "Manager",
      isOptional: true,
      hint: "If none, whoever has the fewest reps.",
    },
  },
  operation: ({ manager }) => ({ kind: "place_reps", manager: manager || undefined }),
});

export const LINK_ROLES = form({
  verb: "Link two people",
  title: "Put someone under a parent",
  asks: {
    child: { type: "person", label: "Person" },
    parent: {
      type: "person",
      label: "Parent",
      hint: "A new rep goes to this manager's least loaded assistant.",
    },
  },
  operation: (answers) => ({ kind: "link_roles", ...answers }),
});
