import type { FastifyRequest } from "fastify";

declare module "fastify" {
  interface FastifyInstance {
    publicUrl: string | undefined;
  }
}

/**
 * Where the caller reaches this server, which behind a proxy is not where it listens. The headers are taken
 * on trust, because a false one misleads only its own sender.
 */
export function originOf({ server, headers, protocol, host }: FastifyRequest): string {
  return server.publicUrl ?? `${headers["x-forwarded-proto"] === "https" ? "https" : protocol}://${host}`;
}
