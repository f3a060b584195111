import rateLimit, { normalizeIP } from "@fastify/rate-limit";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { App } from "./context.js";
import { Problem } from "./problem.js";

/** Counts a request whose token has been looked up, and refuses it if it is one too many. */
export type Limiter = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/** An address may make this part of a token's rate with no valid token. */
const STRANGERS_SHARE = 0.1;

/** A valid token is never counted by its address, which behind a proxy is everyone's. */
export async function createLimiter(app: App, perSecond: number): Promise<Limiter> {
  await app.register(rateLimit, { global: false, timeWindow: 1000 });
  const byToken = app.rateLimit({
    max: perSecond,
    keyGenerator: (request) => request.caller.tokenId ?? request.caller.name,
    errorResponseBuilder: () =>
      new Problem(429, "rate_limited", `A token may make ${perSecond} requests a second. Slow down.`),
  });
  const byAddress = app.rateLimit({
    max: Math.ceil(perSecond * STRANGERS_SHARE),
    // A connection that has closed has no address any more.
    keyGenerator: (request) => normalizeIP(request.ip ?? ""),
    errorResponseBuilder: () =>
      new Problem(429, "rate_limited", "Too many requests with no valid token came from this address."),
  });
  return async (request, reply) => {
    const limit = request.caller ? byToken : byAddress;
    await limit.call(app, request, reply);
  };
}
