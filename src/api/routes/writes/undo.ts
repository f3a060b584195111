import { z } from "zod";
import { requireRun } from "../../../ingest/runs/undo/series.js";
import type { App, Context } from "../../context.js";
import { idOf, noQuery } from "../fields.js";
import { answerDecision, RUN_RESPONSES } from "./answer.js";
import { decisionOptions } from "./options.js";

export function addUndoRoute(app: App, context: Context): void {
  app.post(
    "/runs/:id/undo",
    {
      config: { access: "operator" },
      schema: {
        summary: "Take back all that a published run said. Later runs keep their effect",
        tags: ["Runs"],
        params: z.object({ id: idOf("run") }),
        querystring: noQuery,
        body: decisionOptions.extend({
          preview: idOf("run")
            .optional()
            .describe("A dry run of this. Answers 409 unless the result is what it showed"),
        }),
        response: RUN_RESPONSES,
      },
    },
    async ({ tenant, params, body }, reply) => {
      // The run checks the rest, so that a request which is sent again with its key gets its first answer.
      await requireRun(context.database, tenant.id, params.id);
      return answerDecision(context, reply, { ...body, undo: params.id });
    },
  );
}
