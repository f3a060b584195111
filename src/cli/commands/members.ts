import { type Command, Option } from "commander";
import { type Member, type MemberQuery, readMembers } from "../../accounts/members.js";
import { withTenant } from "../connect.js";
import { parseCount, parseMoment, type TenantOptions, tenantCommand } from "../options.js";
import { present, printJson } from "../terminal.js";
import { membersAsCsv } from "../views/csv.js";
import { outlineOf, treeView } from "../views/tree.js";

type ReadOptions = TenantOptions & MemberQuery;

export function addMemberCommands(program: Command): void {
  readCommand(program, "export", "print the published members")
    .addOption(new Option("--format <format>", "how to print them").choices(["csv", "json"]).default("csv"))
    .option("--bom", "start the CSV with a byte-order mark, which Excel needs to show accents")
    .action((options: ReadOptions & { format: string; bom?: boolean }) =>
      withTenant(options, async (database, tenant) => {
        const members = (await readMembers(database, tenant.id, options)).map(exported);
        if (options.json || options.format === "json") printJson(members);
        else process.stdout.write(membersAsCsv(members, options.bom ?? false));
      }),
    );

  readCommand(program, "tree", "draw the published tree")
    .option("--depth <levels>", "how many levels to show below each root", parseCount)
    .action((options: ReadOptions & { depth?: number }) =>
      withTenant(options, async (database, tenant) => {
        const { depth = Number.POSITIVE_INFINITY } = options;
        const outline = outlineOf(await readMembers(database, tenant.id, options));
        const shown = outline.filter((entry) => entry.depth <= depth);
        const document = shown.map((entry) => ({ ...exported(entry.member), depth: entry.depth }));
        present(options, document, () => treeView(outline, depth));
      }),
    );
}

function readCommand(program: Command, usage: string, description: string): Command {
  return tenantCommand(program, usage, description)
    .option("--sa <name>", "only this Serviced Account")
    .option("--as-of <time>", "as things stood then (default: now)", parseMoment)
    .option("--known-at <time>", "as Orgline believed then (default: now)", parseMoment);
}

function exported({ managerPersonId: _, ...member }: Member): Omit<Member, "managerPersonId"> {
  return member;
}
