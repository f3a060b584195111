import { z } from "zod";
import { requireFeed } from "../../../directory/tenants/modes.js";
import type { App, Context } from "../../context.js";
import { noQuery, sourceParams } from "../fields.js";
import { answerDecision, RUN_RESPONSES } from "./answer.js";
import { decisionOptions } from "./options.js";

const config = { access: "admin" } as const;
const common = { tags: ["Sources"], params: sourceParams, querystring: noQuery, response: RUN_RESPONSES };

const pauseSchema = {
  ...common,
  summary: "Stop a feed's syncs, and let its pushes and webhooks wait",
  body: decisionOptions,
};

const resumeSchema = { ...common, summary: "Put a feed back in the mode that it had", body: decisionOptions };

const removeSchema = {
  ...common,
  summary: "End a feed's schedule, secrets and tokens, and keep its history",
  body: decisionOptions.extend({
    withdrawPeople: z.boolean().optional().describe("Also treat its people as absent from a full sync"),
  }),
};

/** Each run looks for its source too, but its failure would not be a 404. */
export function addSourceSwitchRoutes(app: App, context: Context): void {
  const { database } = context;

  app.post(
    "/sources/:name/pause",
    { config, schema: pauseSchema },
    async ({ tenant, params, body }, reply) => {
      const { name } = await requireFeed(database, tenant.id, params.name);
      return answerDecision(context, reply, { ...body, pause: name });
    },
  );

  app.post(
    "/sources/:name/resume",
    { config, schema: resumeSchema },
    async ({ tenant, params, body }, reply) => {
      const { name } = await requireFeed(database, tenant.id, params.name);
      return answerDecision(context, reply, { ...body, resume: name });
    },
  );

  app.post(
    "/sources/:name/remove",
    { config, schema: removeSchema },
    async ({ tenant, params, body }, reply) => {
      const { name } = await requireFeed(database, tenant.id, params.name, {
        evenIfRemoved: body.withdrawPeople,
      });
      return answerDecision(context, reply, { ...body, remove: name });
    },
  );
}
