import { z } from "zod";
import { withAsOf } from "../../../directory/people/as-of.js";
import { countRoleHolders } from "../../../directory/roles/holders.js";
import type { App, Context } from "../../context.js";
import { noQuery } from "../fields.js";

const schema = {
  summary: "Count the people who have each role of the hierarchy. It is empty in a tenant without roles",
  tags: ["Roles"],
  querystring: noQuery,
  response: { 200: z.object({ holders: z.record(z.string(), z.number()) }) },
};

export function addRoleHoldersRoute(app: App, { database }: Context): void {
  app.get("/role-holders", { config: { access: "viewer" }, schema }, async ({ tenant }) => ({
    holders: await withAsOf(database, tenant.id, {}, countRoleHolders),
  }));
}
