import type { Command } from "commander";
import { filePayload } from "../../../connectors/file/file-payload.js";
import { InputError } from "../../errors.js";
import type { Report } from "../../reports/report.js";
import { receivePayload } from "../../runs/receive.js";
import { DEFAULT_SOURCE } from "../../tenants/names.js";
import { listSources } from "../../tenants/sources.js";
import { ensureTenant, requireTenant } from "../../tenants/tenants.js";
import { type Connection, presentReport, runWorkflow, withServices } from "../connect.js";
import {
  actorOf,
  MAPPING_OPTION,
  parseEffective,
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

export function addCommands(program: Command): void {
  withSyncOptions(
    writeCommand(program, "sync [file]", "store a roster, verify it and publish what is sound"),
  ).action((file: string | undefined, options: SyncCommandOptions) =>
    syncFile(file, options, async (report) => presentReport(options, report)),
  );
}

export function withSyncOptions(command: Command): Command {
  return command
    .option("--source <name>", "the feed that the file belongs to", DEFAULT_SOURCE)
    .option(...MAPPING_OPTION)
    .option("--incremental", "change only the people and columns in the file; nobody leaves by being absent")
    .option(
      "--effective <date>",
      "when rows with no date of their own take effect (default: now)",
      parseEffective,
    );
}

/** Without a file, it reads the one that the source is configured with. */
export async function syncFile(
  file: string | undefined,
  options: SyncCommandOptions,
  show: (report: Report, connection: Connection) => Promise<void>,
): Promise<void> {
  const given = file === undefined ? undefined : await filePayload(file);
  const mapping = await readMapping(options.mapping);
  await withServices({ temporal: true }, async (connection) => {
    const tenant = await (given ? ensureTenant : requireTenant)(connection.database, options.tenant);
    const sources = await listSources(connection.database, tenant.id);
    const config = sources.find(({ name }) => name === options.source)?.config;
    const payload = given ?? (await filePayload(config?.path ?? refuseWithoutFile(options.source)));
    const received = receivePayload(connection.database, payload, {
      tenantId: tenant.id,
      source: options.source,
      mapping: mapping ?? config?.mapping ?? {},
      incremental: options.incremental ?? false,
      effective: options.effective,
      dryRun: options.dryRun ?? false,
      actor: actorOf(options),
    });
    await show(await runWorkflow(connection, "syncSource", received), connection);
  });
}

function refuseWithoutFile(source: string): never {
  throw new InputError(
    `Name the file to sync, or give the source "${source}" a path with \`orgline source add\`.`,
  );
}
