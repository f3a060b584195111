import type { RoleRule, RoleRules } from "../../engine/verify/roles.js";
import type { Queryable } from "../../platform/db/database.js";
import type { Tenant } from "../tenants/tenants.js";
import { loadPresentRules, loadRoleSettings } from "./settings.js";

// The shapes that outside scripts rely on. "Organization" is the tenant.

export interface RoleConfig {
  organization_id: string;
  roles_enabled: RoleRules["enabledRoles"];
  max_managers: number | null;
  max_assistant_managers_per_manager: number | null;
  max_sales_reps_per_parent: number | null;
}

export interface ListedRule {
  id: number;
  /** Null where the global rule holds. */
  organization_id: string | null;
  parent_role: RoleRule["parent"];
  child_role: RoleRule["child"];
  is_enabled: boolean;
  requires_approval: boolean;
}

export async function readRoleConfig(db: Queryable, tenant: Tenant): Promise<RoleConfig> {
  const { enabledRoles, limits } = await loadPresentRules(db, tenant.id);
  return {
    organization_id: tenant.name,
    roles_enabled: enabledRoles,
    max_managers: limits.managers,
    max_assistant_managers_per_manager: limits.assistantsPerManager,
    max_sales_reps_per_parent: limits.repsPerParent,
  };
}

/** Those that hold for a tenant, or else the global ones. */
export async function listRoleRules(db: Queryable, tenant: Tenant | null): Promise<ListedRule[]> {
  const { rules } = await loadPresentRules(db, tenant?.id ?? null);
  const own = tenant && (await loadRoleSettings(db, tenant.id));
  return rules.map(({ id, parent, child, isEnabled, requiresApproval }) => ({
    id,
    organization_id: tenant && own?.rules?.[id] ? tenant.name : null,
    parent_role: parent,
    child_role: child,
    is_enabled: isEnabled,
    requires_approval: requiresApproval,
  }));
}
