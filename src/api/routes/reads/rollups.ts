import { z } from "zod";
import { withAsOf } from "../../../directory/people/as-of.js";
import { readSaRollup } from "../../../directory/rollups/account.js";
import { isConfirmedSaManager } from "../../../directory/rollups/authority.js";
import { readMemberRollup } from "../../../directory/rollups/member.js";
import type { App, Context } from "../../context.js";
import { Problem } from "../../problem.js";
import { card } from "../documents.js";
import { noQuery, workerId } from "../fields.js";
import { requireSubject } from "../self.js";

const config = { access: "member" } as const;
const tags = ["Roll-ups"];

const totals = z.object({
  headCount: z.number().describe("Members with access"),
  customers: z.number(),
  metrics: z.record(z.string(), z.number()).describe("The sums, by name"),
});

const memberSchema = {
  summary: "Get the totals of a member and everyone below. One who stands for a person gets only their own",
  tags,
  params: z.object({ workerId }),
  querystring: z.strictObject({ sa: z.string().min(1).optional().describe("The default is their home") }),
  response: {
    200: totals.extend({
      scope: z.literal("extended_actor"),
      sa: z.string(),
      person: card,
      own: totals,
      teams: z
        .array(totals.extend({ person: card }))
        .describe("Of their 100 direct reports with the largest teams"),
      reports: z.number(),
    }),
  },
};

const saSchema = {
  summary: "Get the totals of an SA and all below it. One who stands for a person must be its sa_manager",
  tags,
  params: z.object({ sa: z.string() }),
  querystring: noQuery,
  response: {
    200: totals.extend({
      scope: z.literal("extended_sa"),
      sa: z.string(),
      memberships: z.number(),
      accounts: z.array(totals.extend({ sa: z.string(), parent: z.string().nullable() })),
    }),
  },
};

/** Administration and management are separate, so no role widens what a person may read here. */
export function addRollupRoutes(app: App, { database }: Context): void {
  app.get("/people/:workerId/rollup", { config, schema: memberSchema }, ({ tenant, caller, params, query }) =>
    withAsOf(database, tenant.id, {}, async (view) =>
      readMemberRollup(view, await requireSubject(view, params.workerId, caller.personId), query.sa),
    ),
  );

  app.get("/accounts/:sa/rollup", { config, schema: saSchema }, ({ tenant, caller: { personId }, params }) =>
    withAsOf(database, tenant.id, {}, async (view) => {
      if (personId && !(await isConfirmedSaManager(view, params.sa, personId))) {
        throw new Problem(403, "forbidden", "Only the confirmed sa_manager of an SA reads its roll-up.");
      }
      return readSaRollup(view, params.sa);
    }),
  );
}
