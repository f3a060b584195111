import { z } from "zod";
import { requireOverride } from "../../../quarantine/overrides.js";
import type { App, Context } from "../../context.js";
import { idOf, noQuery } from "../fields.js";
import { answerDecision, RUN_RESPONSES } from "./answer.js";
import { datedDecisionOptions } from "./options.js";

export function addOverrideRoutes(app: App, context: Context): void {
  app.post(
    "/overrides/:id/withdraw",
    {
      config: { access: "operator" },
      schema: {
        summary: "Let the feed speak for itself again",
        tags: ["Overrides"],
        params: z.object({ id: idOf("override") }),
        querystring: noQuery,
        body: datedDecisionOptions,
        response: RUN_RESPONSES,
      },
    },
    async ({ tenant, params, body }, reply) => {
      // The run checks this too, but its failure would not be a 404.
      const { id } = await requireOverride(context.database, tenant.id, params.id);
      return answerDecision(context, reply, { ...body, withdraw: id });
    },
  );
}
