import type { Command } from "commander";
import { listDrifted } from "../../directory/accounts/anchors.js";
import { listAudit } from "../../directory/audit-trail.js";
import { listTenants, requireTenant } from "../../directory/tenants/tenants.js";
import { allHold, auditTenant, type InvariantResult } from "../../governance/integrity/invariants.js";
import { listSome, plain, plural } from "../../platform/wording.js";
import { withServices, withTenant } from "../connect.js";
import { jsonCommand, parseCount, type TenantOptions, tenantCommand } from "../options.js";
import { colour, present } from "../terminal.js";
import { auditView } from "../views/audit.js";
import { commandLine } from "../views/command-line.js";

interface TenantAudit {
  tenant: string;
  invariants: InvariantResult[];
  driftedAnchors: string[];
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
        for (const { id, name } of chosen) {
          const invariants = await auditTenant(database, id);
          tenants.push({ tenant: name, invariants, driftedAnchors: await listDrifted(database, id) });
        }

        const ok = tenants.every(({ invariants }) => allHold(invariants));
        present(options, { ok, tenants }, () =>
          tenants.length > 0
            ? tenants.flatMap((one) => [...verdictView(one), ...driftView(one)])
            : ["No tenants yet."],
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

function driftView({ tenant, driftedAnchors }: TenantAudit): string[] {
  if (driftedAnchors.length === 0) return [];
  const sas = plain(listSome(driftedAnchors, (sa) => `"${sa}"`, 20));
  const mend = commandLine(tenant, "sa", "reconcile");
  return [
    `${colour.yellow("drift")}   ${tenant}: the anchors of ${sas} do not mirror the SA tree. To mend: ${mend}`,
  ];
}
