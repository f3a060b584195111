import type { Command } from "commander";
import type { DecisionRequest } from "../reports/decision.js";
import { receiveDecision } from "../runs/receive.js";
import { requireTenant } from "../tenants/tenants.js";
import { presentReport, runWorkflow, withServices } from "./connect.js";
import { actorOf, type WriteOptions, writeCommand } from "./options.js";

export interface DecideOptions extends WriteOptions {
  reason: string;
}

export function decisionCommand(parent: Command, usage: string, description: string): Command {
  return writeCommand(parent, usage, description).requiredOption(
    "--reason <text>",
    "why, for the audit trail",
  );
}

export function decide(options: DecideOptions, request: DecisionRequest): Promise<void> {
  return withServices({ temporal: true }, async (connection) => {
    const tenant = await requireTenant(connection.database, options.tenant);
    const run = { tenantId: tenant.id, actor: actorOf(options), dryRun: options.dryRun ?? false };
    const received = receiveDecision(connection.database, request, run);
    presentReport(options, await runWorkflow(connection, "applyDecision", received));
  });
}
