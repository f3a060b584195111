import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { SignatureError } from "../../connectors/webhook.js";
import { findSource } from "../directory/tenants/sources.js";
import { acceptWebhook } from "../ingest/webhooks/accept.js";
import { UnavailableError } from "../platform/errors.js";
import { SealError } from "../platform/runtime/secrets.js";
import type { App, Context } from "./context.js";
import { Problem } from "./problem.js";
import type { Limiter } from "./rate-limit.js";

const schema = {
  summary: "Take a signed webhook of an HR system, or records as a Standard Webhook",
  tags: ["Sources"],
  params: z.object({ tenant: z.string(), source: z.string() }),
  response: { 200: z.looseObject({}).describe("It is committed, and will be published") },
};

/** The same for a source that is not there, so that nobody learns which are. */
const BAD_SIGNATURE =
  "The signature is missing, wrong or too old, or this source takes no webhooks. " +
  "Check the address, the source's secret and the sender's clock.";

export function addWebhookRoute(app: App, { database }: Context, limit: Limiter): void {
  app.register(async (scope: App) => {
    // A signature is of the bytes as they were sent.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", { parseAs: "buffer" }, async (_request: unknown, body: Buffer) => body);

    scope.post(
      "/webhooks/:tenant/:source",
      { config: { access: "public" }, schema },
      async (request, reply) => {
        const { params, headers, body = Buffer.alloc(0) } = request;
        try {
          const source = await findSource(database, params.tenant, params.source);
          if (!source) throw new SignatureError();
          return await acceptWebhook(database, source, {
            headers,
            body: body as Buffer,
            receivedAt: new Date(),
          });
        } catch (error) {
          // Only these are counted, so that no stranger behind the same proxy can lock a vendor out.
          if (error instanceof SignatureError) await limit(request, reply);
          throw refusalOf(error, request);
        }
      },
    );
  });
}

/** Some senders never try again after a 4xx, so a trouble of our own must not get one. */
function refusalOf(error: unknown, request: FastifyRequest): unknown {
  if (error instanceof SignatureError) return new Problem(401, "bad_signature", BAD_SIGNATURE);
  if (!(error instanceof SealError || error instanceof UnavailableError)) return error;
  request.log.error({ why: error.message }, "a webhook could not be checked");
  return new Problem(503, "unavailable", "The webhook cannot be checked now. Send it again later.");
}
