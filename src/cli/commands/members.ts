import { type Command, Option } from "commander";
import { exportMember, type MemberQuery, readMembers } from "../../directory/people/members.js";
import { exportOutline, outlineOf } from "../../directory/people/outline.js";
import { type DifferenceQuery, readDifference } from "../../quarantine/reports/difference.js";
import { withTenant } from "../connect.js";
import {
  AS_OF_OPTION,
  KNOWN_AT_OPTION,
  parseCount,
  parseMoment,
  type TenantOptions,
  tenantCommand,
} from "../options.js";
import { present, printJson } from "../terminal.js";
import { membersAsCsv } from "../views/csv.js";
import { HAPPENED, movementsView } from "../views/movements.js";
import { treeView } from "../views/tree.js";

type ReadOptions = TenantOptions & MemberQuery;

export function addCommands(program: Command): void {
  readCommand(program, "export", "print the published members")
    .addOption(new Option("--format <format>", "how to print them").choices(["csv", "json"]).default("csv"))
    .option("--bom", "start the CSV with a byte-order mark, which Excel needs to show accents")
    .action((options: ReadOptions & { format: string; bom?: boolean }) =>
      withTenant(options, async (database, tenant) => {
        const members = (await readMembers(database, tenant.id, options)).map(exportMember);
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
        present(options, exportOutline(outline, depth), () => treeView(outline, depth));
      }),
    );

  tenantCommand(program, "diff", "show who joined, moved and left between two times")
    .requiredOption("--from <time>", "the earlier time", parseMoment)
    .option("--to <time>", "the later one, which may be ahead (default: now)", parseMoment)
    .option("--sa <name>", "only this Serviced Account")
    .option(...KNOWN_AT_OPTION)
    .action((options: TenantOptions & DifferenceQuery) =>
      withTenant(options, async (database, tenant) => {
        present(options, await readDifference(database, tenant.id, options), (difference) => {
          const lines = movementsView(difference, HAPPENED, Number.POSITIVE_INFINITY);
          return lines.length > 0 ? lines : ["Nobody joined, moved, changed or left."];
        });
      }),
    );
}

function readCommand(program: Command, usage: string, description: string): Command {
  return tenantCommand(program, usage, description)
    .option("--sa <name>", "only this Serviced Account")
    .option(...AS_OF_OPTION)
    .option(...KNOWN_AT_OPTION);
}
