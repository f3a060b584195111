import {
  DEFAULT_ROLE_RULES,
  type RoleLimits,
  type RoleRule,
  type RoleRules,
} from "../../engine/verify/roles.js";
import { type Queryable, selectAll, selectColumn, type Transaction } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { DAWN, FOREVER, type Instant } from "../../platform/time/instant.js";
import type { Schedule } from "../../platform/time/schedule.js";
import type { LockedTenant } from "../tenants/lock.js";
import { noteChangeForEveryone } from "../tenants/next-changes.js";

/** What a tenant, or the installation, has set. All else is as the level above has it. */
export interface RoleSettings {
  /** By the rule's id. */
  rules?: Record<number, Pick<RoleRule, "isEnabled" | "requiresApproval"> | undefined>;
  enabledRoles?: Partial<RoleRules["enabledRoles"]>;
  limits?: Partial<RoleLimits>;
}

interface Setting {
  isGlobal: boolean;
  from: Instant;
  isLenient: boolean;
  settings: RoleSettings;
}

/** The earliest first. A null tenant has only the global ones. */
function loadSettings(db: Queryable, tenantId: number | null): Promise<Setting[]> {
  return selectAll<Setting>(
    db,
    `select tenant_id is null as "isGlobal", instant_of(valid_from) as "from", is_lenient as "isLenient", settings
     from role_settings
     where tenant_id is null or tenant_id = $1
     order by id`,
    [tenantId],
  );
}

function rulesOf(all: Setting[], at: Instant): RoleRules {
  const [global, own] = [true, false].map((isGlobal) =>
    all.findLast((one) => one.isGlobal === isGlobal && one.from <= at),
  );
  const { rules, enabledRoles, limits } = DEFAULT_ROLE_RULES;
  return {
    rules: rules.map((rule) => ({
      ...rule,
      ...global?.settings.rules?.[rule.id],
      ...own?.settings.rules?.[rule.id],
    })),
    enabledRoles: { ...enabledRoles, ...own?.settings.enabledRoles },
    limits: { ...limits, ...own?.settings.limits },
    isLenient: own?.isLenient,
  };
}

export async function loadRoleSchedule(db: Queryable, tenantId: number): Promise<Schedule<RoleRules>> {
  const all = await loadSettings(db, tenantId);
  const changes = [...new Set([DAWN, ...all.map(({ from }) => from)])].sort((a, b) => a - b);
  return changes.map((from) => ({ from, value: rulesOf(all, from) }));
}

/** The global ones, for a null tenant. */
export async function loadPresentRules(
  db: Queryable,
  tenantId: number | null,
  at = FOREVER,
): Promise<RoleRules> {
  return rulesOf(await loadSettings(db, tenantId), at);
}

export async function loadRoleSettings(db: Queryable, tenantId: number | null): Promise<RoleSettings> {
  const all = await loadSettings(db, tenantId);
  return all.findLast(({ isGlobal }) => isGlobal === (tenantId === null))?.settings ?? {};
}

export async function addRoleSettings(
  tx: Transaction,
  { tenantId, runId, from }: { tenantId: number | null; runId: number; from: Instant },
  settings: RoleSettings,
): Promise<void> {
  await tx.query(
    "insert into role_settings (tenant_id, run_id, valid_from, settings) values ($1, $2, $3, $4)",
    [tenantId, runId, timestampOf(from), settings],
  );
}

/** To the other tenants a new global rule is a change that has fallen due, which their timers settle. */
export async function reverifyOtherTenants(tx: Transaction, { id, now }: LockedTenant): Promise<void> {
  // Until their runs in hand have ended, it cannot be told which of them have roles.
  await tx.query("select from tenants order by id for no key update");
  const sql = "select distinct tenant_id from person_versions where role is not null and tenant_id <> $1";
  await noteChangeForEveryone(tx, await selectColumn<number>(tx, sql, [id]), now);
}
