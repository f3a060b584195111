import type { Command } from "commander";
import { filePayload } from "../../../connectors/file/file-payload.js";
import type { Report } from "../../reports/report.js";
import { receivePayload } from "../../runs/receive.js";
import { DEFAULT_SOURCE } from "../../tenants/names.js";
import { ensureTenant } from "../../tenants/tenants.js";
import { type Connection, presentReport, runWorkflow, withServices } from "../connect.js";
import {
  actorOf,
  MAPPING_OPTION,
  parseMoment,
  readMapping,
  type WriteOptions,
  writeCommand,
} from "../options.js";

export interface SyncCommandOptions extends WriteOptions {
  source: string;
  mapping?: string;
  incremental?: boolean;
  effective?: string;
}

export function addSyncCommand(program: Command): void {
  withSyncOptions(
    writeCommand(program, "sync <file>", "store a roster, verify it and publish what is sound"),
  ).action((file: string, options: SyncCommandOptions) =>
    syncFile(file, options, async (report) => presentReport(options, report)),
  );
}

export function withSyncOptions(command: Command): Command {
  return command
    .option("--source <name>", "the feed that the file belongs to", DEFAULT_SOURCE)
    .option(...MAPPING_OPTION)
    .option("--incremental", "change only the people and columns in the file; nobody leaves by being absent")
    .option("--effective <date>", "when the changes took effect (default: now)", parseMoment);
}

export async function syncFile(
  file: string,
  options: SyncCommandOptions,
  show: (report: Report, connection: Connection) => Promise<void>,
): Promise<void> {
  const payload = await filePayload(file);
  const mapping = (await readMapping(options.mapping)) ?? {};
  await withServices({ temporal: true }, async (connection) => {
    const tenant = await ensureTenant(connection.database, options.tenant);
    const received = receivePayload(connection.database, payload, {
      tenantId: tenant.id,
      source: options.source,
      mapping,
      incremental: options.incremental ?? false,
      effective: options.effective,
      dryRun: options.dryRun ?? false,
      actor: actorOf(options),
    });
    await show(await runWorkflow(connection, "syncSource", received), connection);
  });
}
