import type { Command } from "commander";
import { type ListedSource, listFeeds } from "../../tenants/listed-sources.js";
import { withTenant } from "../connect.js";
import { type DecideOptions, decide } from "../decide.js";
import { type TenantOptions, tenantCommand, writeCommand } from "../options.js";
import { present } from "../terminal.js";
import { tableView } from "../views/table.js";

export function addCommands(program: Command): void {
  const source = program.command("source").description("the feeds of a tenant");

  writeCommand(source, "add <name>", "say what a feed is, whose ids it shares, and how it is read")
    .requiredOption("--config <file>", "a YAML or JSON source file")
    .option("--reason <text>", "why, for the audit trail", "Configured from a source file")
    .action(async (name: string, options: DecideOptions & { config: string }) => {
      const { loadSourceFile } = await import("../../config/source.js");
      await decide(
        options,
        { source: name, config: await loadSourceFile(options.config) },
        { createsTenant: true },
      );
    });

  tenantCommand(source, "list", "list the feeds, the oldest first").action((options: TenantOptions) =>
    withTenant(options, async (database, tenant) => {
      present(options, await listFeeds(database, tenant.id), sourcesView);
    }),
  );
}

function sourcesView(sources: ListedSource[]): string[] {
  if (sources.length === 0) return ["No sources yet."];
  const rows = sources.map(({ name, kind, role, idSpace, path, url }) => [
    name,
    kind,
    role ?? "",
    idSpace ?? "",
    path ?? url ?? "",
  ]);
  return tableView(rows, ["Name", "Kind", "Role", "Id space", "Path or URL"]);
}
