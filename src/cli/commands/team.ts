import type { Command } from "commander";
import { resolveEarlierMoment, type TimeQuery } from "../../people/moments.js";
import { listTeams, readTeamMembers, type Team, type TeamMember } from "../../teams/teams.js";
import { withTenant } from "../connect.js";
import { AS_OF_OPTION, KNOWN_AT_OPTION, type TenantOptions, tenantCommand } from "../options.js";
import { present } from "../terminal.js";
import { tableView } from "../views/table.js";

export function addCommands(program: Command): void {
  const team = program.command("team").description("the groups that SCIM providers have pushed");

  tenantCommand(team, "list", "list the teams")
    .option(...AS_OF_OPTION)
    .option(...KNOWN_AT_OPTION)
    .action((options: TenantOptions & TimeQuery) =>
      withTenant(options, async (database, tenant) => {
        const at = await resolveEarlierMoment(database, tenant.id, options);
        present(options, await listTeams(database, tenant.id, at), teamsView);
      }),
    );

  tenantCommand(team, "members <name>", "list the people in a team")
    .option(...AS_OF_OPTION)
    .option(...KNOWN_AT_OPTION)
    .action((name: string, options: TenantOptions & TimeQuery) =>
      withTenant(options, async (database, tenant) => {
        const at = await resolveEarlierMoment(database, tenant.id, options);
        present(options, await readTeamMembers(database, tenant.id, name, at), membersView);
      }),
    );
}

function teamsView(teams: Team[]): string[] {
  if (teams.length === 0) return ["No teams yet."];
  const rows = teams.map(({ name, source, teams: nested }) => [name, source, nested.join(", ")]);
  return tableView(rows, ["Name", "Source", "Teams in it"]);
}

function membersView(members: TeamMember[]): string[] {
  if (members.length === 0) return ["Nobody is in this team."];
  const rows = members.map(({ workerId, kind }) => [workerId, kind]);
  return tableView(rows, ["Worker", "Kind"]);
}
