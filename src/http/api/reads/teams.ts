import { z } from "zod";
import { resolveEarlierMoment } from "../../../people/moments.js";
import { listTeams, readTeamMembers } from "../../../teams/teams.js";
import type { App, Context } from "../../context.js";
import { pageOf, pageQuery, pageSchema } from "../../paging.js";
import { asOf, knownAt } from "./query.js";

const config = { access: "viewer" } as const;
const common = { tags: ["Teams"], querystring: z.strictObject({ asOf, knownAt, ...pageQuery }) };

const team = z.object({ id: z.number(), name: z.string(), source: z.string(), teams: z.array(z.string()) });
const teamsSchema = { ...common, summary: "List the teams", response: { 200: pageSchema(team) } };

const membersSchema = {
  ...common,
  summary: "List the people in a team",
  params: z.object({ name: z.string() }),
  response: { 200: pageSchema(z.object({ workerId: z.string(), kind: z.literal("direct"), via: z.null() })) },
};

export function addTeamRoutes(app: App, { database }: Context): void {
  app.get("/teams", { config, schema: teamsSchema }, async ({ tenant, query }) => {
    const at = await resolveEarlierMoment(database, tenant.id, query);
    const teams = await listTeams(database, tenant.id, at);
    return pageOf(teams, ({ name, source, id }) => [name, source, id], query);
  });

  app.get("/teams/:name/members", { config, schema: membersSchema }, async ({ tenant, params, query }) => {
    const at = await resolveEarlierMoment(database, tenant.id, query);
    const members = await readTeamMembers(database, tenant.id, params.name, at);
    return pageOf(members, ({ workerId }) => workerId, query);
  });
}
