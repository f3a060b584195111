import type { Command } from "commander";
import { allHold, auditTenant, type InvariantResult } from "../../audit/invariants.js";
import { listAudit } from "../../runs/audit-trail.js";
import { listTenants, requireTenant } from "../../tenants/tenants.js";
import { plural } from "../../verify/wording.js";
import { withServices, withTenant } from "../connect.js";
import { jsonCommand, parseCount, type TenantOptions, tenantCommand } from "../options.js";
import { colour, plain, present } from "../terminal.js";
import { auditView } from "../views/audit.js";

interface TenantAudit {
  tenant: string;
  invariants: InvariantResult[];
}

export function addCommands(program: Command): void {
  jsonCommand(program, "verify", "check the stored data against every invariant")
    .option("--tenant <name>", "only this tenant (default: all)")
    .action((options: Partial<TenantOptions>) =>
      withServices({ temporal: false }, async ({ database }) => {
        const chosen = options.tenant
          ? [await requireTenant(database, options.tenant)]
          : await listTenants(database);
        const tenants: TenantAudit[] = [];
        for (const { id, name } of chosen)
          tenants.push({ tenant: name, invariants: await auditTenant(database, id) });

        const ok = tenants.every(({ invariants }) => allHold(invariants));
        present(options, { ok, tenants }, () =>
          tenants.length > 0 ? tenants.flatMap(verdictView) : ["No tenants yet."],
        );
        if (!ok) process.exitCode = 1;
      }),
    );

  tenantCommand(program, "audit", "list who did what and why, the latest first")
    .option("--limit <count>", "how many", parseCount, 50)
    .action((options: TenantOptions & { limit: number }) =>
      withTenant(options, async (database, tenant) => {
        present(options, await listAudit(database, tenant.id, options.limit), auditView);
      }),
    );
}

function verdictView({ tenant, invariants }: TenantAudit): string[] {
  const broken = invariants.filter(({ violations }) => violations.length > 0);
  if (broken.length === 0)
    return [`${colour.green("ok")}      ${tenant}: all ${plural(invariants.length, "invariant")} hold.`];
  return broken.map(
    ({ invariant, violations }) =>
      `${colour.red("BROKEN")}  ${tenant}: ${invariant}. See ${plain(violations.join(", "))}.`,
  );
}
