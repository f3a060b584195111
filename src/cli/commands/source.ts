import type { Command } from "commander";
import { isFeed, listSources, type Source } from "../../tenants/sources.js";
import { withTenant } from "../connect.js";
import { type DecideOptions, decide } from "../decide.js";
import { type TenantOptions, tenantCommand, writeCommand } from "../options.js";
import { present } from "../terminal.js";
import { tableView } from "../views/table.js";

interface ListedSource extends Pick<Source, "name" | "role" | "idSpace"> {
  kind: string;
  path: string | null;
}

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
      present(options, (await listSources(database, tenant.id)).filter(isFeed).map(listed), sourcesView);
    }),
  );
}

function listed({ name, role, idSpace, config }: Source): ListedSource {
  return { name, kind: config?.kind ?? "csv", role, idSpace, path: config?.path ?? null };
}

function sourcesView(sources: ListedSource[]): string[] {
  if (sources.length === 0) return ["No sources yet."];
  const rows = sources.map(({ name, kind, role, idSpace, path }) => [
    name,
    kind,
    role ?? "",
    idSpace ?? "",
    path ?? "",
  ]);
  return tableView(rows, ["Name", "Kind", "Role", "Id space", "Path"]);
}
