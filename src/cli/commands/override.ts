import type { Command } from "commander";
import { listOverrides, type StoredOverride } from "../../quarantine/overrides.js";
import { formatId, parseId } from "../../reports/ids.js";
import { workerIdOf } from "../../verify/directory.js";
import { withTenant } from "../connect.js";
import { type DecideOptions, datedDecisionCommand, decide } from "../decide.js";
import { type TenantOptions, tenantCommand } from "../options.js";
import { present } from "../terminal.js";
import { tableView, timeOf } from "../views/table.js";

interface ListedOverride extends Pick<StoredOverride, "kind" | "actor" | "reason" | "createdAt"> {
  id: string;
  workerId: string;
  managerWorkerId: string | null;
  sa: string | null;
  field: string | null;
  value: string | null;
  validFrom: Date;
}

export function addCommands(program: Command): void {
  const override = program.command("override").description("the decisions that outrank what a feed says");

  tenantCommand(override, "list", "list the overrides in force").action((options: TenantOptions) =>
    withTenant(options, async (database, tenant) => {
      present(options, (await listOverrides(database, tenant.id)).map(listed), overridesView);
    }),
  );

  datedDecisionCommand(override, "withdraw <id>", "let the feed speak for itself again").action(
    (id: string, options: DecideOptions) => decide(options, { withdraw: parseId("override", id) }),
  );
}

function listed({
  id,
  worker,
  kind,
  field,
  value,
  from,
  actor,
  reason,
  createdAt,
}: StoredOverride): ListedOverride {
  return {
    id: formatId("override", id),
    kind,
    workerId: workerIdOf(worker),
    managerWorkerId: kind === "manager" ? workerIdOf(value) : null,
    sa: kind === "root" ? value : null,
    field: field ?? null,
    value: kind === "value" ? value : null,
    validFrom: new Date(from),
    actor,
    reason,
    createdAt,
  };
}

function overridesView(overrides: ListedOverride[]): string[] {
  if (overrides.length === 0) return ["No overrides."];
  const rows = overrides.map(
    ({ id, kind, workerId, managerWorkerId, sa, field, value, validFrom, actor, reason }) => {
      const says = {
        manager: `reports to ${managerWorkerId}`,
        root: `heads "${sa}"`,
        row: "keeps the chosen row",
        value: `has the ${field} ${value}`,
      };
      return [id, workerId, says[kind], timeOf(validFrom), actor, reason];
    },
  );
  return tableView(rows, ["Id", "Worker", "Override", "From", "By", "Reason"]);
}
