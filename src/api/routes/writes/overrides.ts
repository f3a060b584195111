import { z } from "zod";
import { requireOverride } from "../../../directory/claims/overrides.js";
import type { App, Context } from "../../context.js";
import { Problem } from "../../problem.js";
import { roleToWithdraw, suffices } from "../../tokens/roles.js";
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
    async ({ tenant, caller, params, body }, reply) => {
      // The run checks this too, but its failure would not be a 404.
      const override = await requireOverride(context.database, tenant.id, params.id);
      if (!suffices(caller.role, roleToWithdraw(override))) {
        throw new Problem(403, "forbidden", "This would change the structure of an SA. Ask an admin.");
      }
      return answerDecision(context, reply, { ...body, withdraw: override.id });
    },
  );
}
