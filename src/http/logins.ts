import { randomBytes } from "node:crypto";
import cookie from "@fastify/cookie";
import formBody from "@fastify/formbody";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { isLoopback } from "../../connectors/login/loopback.js";
import { LoginError, PENDING_SECONDS } from "../../connectors/login/protocol.js";
import type { Settings as SamlSettings } from "../../connectors/saml/kind.js";
import { type Attempt, finishLogin, loginAddress, startLogin } from "../logins/login.js";
import { readSettings } from "../runtime/settings.js";
import { findSource, takesLogins } from "../tenants/sources.js";
import type { App, Context } from "./context.js";
import { Problem, sendProblem } from "./problem.js";
import type { Limiter } from "./rate-limit.js";

const params = z.object({ tenant: z.string(), source: z.string() });

type LoginRequest = FastifyRequest<{ Params: z.output<typeof params> }>;

const PATH = "/login/:tenant/:source";
const COOKIE = "orgline_login";
const PAGE =
  '<!doctype html>\n<html lang="en">\n<title>Orgline</title>\n<p>You are logged in. You can close this page.\n';
const ENDED = {
  200: z.string().describe("A plain page"),
  303: z.null().describe("To the source's returnUrl"),
};

function route(summary: string, response: Record<number, z.ZodType>) {
  const schema = { summary, tags: ["Log-ins"], params, response };
  // A HEAD request would use up the log-in.
  return { config: { access: "public" }, exposeHeadRoute: false, schema } as const;
}

export function addLoginRoutes(app: App, { database }: Context, limit: Limiter): void {
  const { publicUrl } = readSettings();

  async function attemptOf(request: LoginRequest, kind?: "oidc" | "saml"): Promise<Attempt> {
    const { tenant, source: name } = request.params;
    const source = await findSource(database, tenant, name);
    if (!source || !takesLogins(source.config) || (kind && source.config?.kind !== kind)) {
      throw new Problem(
        404,
        "not_found",
        "There is no such log-in. Check the tenant, the source and its kind.",
      );
    }
    const address = loginAddress(publicUrl ?? loopbackBaseOf(request), tenant, name);
    return { source, address, browser: request.cookies[COOKIE] ?? "" };
  }

  async function finish(attempt: Attempt, answer: unknown, reply: FastifyReply): Promise<FastifyReply> {
    await finishLogin(database, attempt, new URLSearchParams(Object(answer)));
    const returnUrl = attempt.source.config?.returnUrl;
    if (typeof returnUrl === "string") return reply.redirect(new URL(returnUrl).href, 303);
    return reply.type("text/html; charset=utf-8").send(PAGE);
  }

  app.register(async (scope: App) => {
    scope.removeAllContentTypeParsers();
    await scope.register(formBody);
    await scope.register(cookie);
    scope.setErrorHandler((error: Error, request, reply) => sendProblem(problemFor(error), request, reply));
    scope.addHook("onRequest", limit);
    scope.addHook("onRequest", async (_request, reply) => {
      reply.headers({ "cache-control": "no-store", "referrer-policy": "no-referrer" });
    });

    const started = { 303: z.null().describe("To the provider") };
    scope.get(PATH, route("Start an OIDC or SAML log-in", started), async (request, reply) => {
      const attempt = await attemptOf(request);
      // A browser keeps its secret, so that it can log in from two tabs.
      const browser = attempt.browser || randomBytes(32).toString("base64url");
      const provider = await startLogin(database, { ...attempt, browser });
      const { pathname: path, protocol } = new URL(attempt.address);
      const secure = protocol === "https:";
      reply.setCookie(COOKIE, browser, {
        path,
        secure,
        httpOnly: true,
        sameSite: "lax",
        maxAge: PENDING_SECONDS,
      });
      return reply.redirect(provider, 303);
    });

    scope.get(`${PATH}/callback`, route("End an OIDC log-in", ENDED), async (request, reply) =>
      finish(await attemptOf(request, "oidc"), request.query, reply),
    );

    scope.post(`${PATH}/callback`, route("End a SAML log-in", ENDED), async (request, reply) =>
      finish(await attemptOf(request, "saml"), request.body, reply),
    );

    const described = { 200: z.string().describe("XML") };
    scope.get(
      `${PATH}/metadata`,
      route("Get the SAML metadata to give the provider", described),
      async (request, reply) => {
        const attempt = await attemptOf(request, "saml");
        const { metadataOf } = await import("../../connectors/saml/protocol.js");
        const settings = attempt.source.config as unknown as SamlSettings;
        return reply.type("application/samlmetadata+xml").send(metadataOf(settings, attempt));
      },
    );
  });
}

/** The Host header is the caller's to choose, so it may name nothing but their own machine. */
function loopbackBaseOf({ host }: FastifyRequest): string {
  if (isLoopback(`http://${host}`)) return new URL(`http://${host}`).origin;
  throw new Problem(
    503,
    "public_url_unset",
    "Log-ins need this server's public address. Set ORGLINE_PUBLIC_URL.",
  );
}

function problemFor(error: Error): Error {
  if (!(error instanceof LoginError)) return error;
  const isOursToMend = error.code === "provider_failed" || error.code === "client_refused";
  return new Problem(isOursToMend ? 502 : 401, error.code, error.message);
}
