import { z } from "zod";
import { PRESET_NAMES } from "../../../../mappings/preset-registry.js";
import { localPathKey, resolveSource, sourceSchema } from "../../../config/source.js";
import type { App, Context } from "../../context.js";
import { Problem } from "../../problem.js";
import { answerDecision, RUN_RESPONSES } from "./answer.js";
import { dryRun, noQuery, reason, sourceParams } from "./options.js";

const REMEDIES = {
  path: "Upload the file instead, or configure the source with `orgline source add` on the server.",
  mapping: `Give the mapping itself, or one of the presets ${PRESET_NAMES.join(", ")}.`,
};

export function addSourceRoutes(app: App, context: Context): void {
  app.put(
    "/sources/:name",
    {
      config: { access: "admin" },
      schema: {
        summary: "Say what a feed is, whose ids it shares, and how it is read",
        tags: ["Sources"],
        params: sourceParams,
        querystring: noQuery,
        body: z.strictObject({
          config: sourceSchema,
          reason: reason.default("Configured through the API"),
          dryRun,
        }),
        response: RUN_RESPONSES,
      },
    },
    async ({ params, body }, reply) => {
      // A tenant's admin is not the server's, and could otherwise read any file on it.
      const key = localPathKey(body.config);
      if (key && !context.allows.includes("paths")) {
        const detail = `config.${key} names a file on the server, which this server does not allow.`;
        throw new Problem(403, "local_path_refused", `${detail} ${REMEDIES[key]}`);
      }
      const config = await resolveSource(body.config, process.cwd());
      return answerDecision(context, reply, { ...body, source: params.name, config });
    },
  );
}
