import formBody from "@fastify/formbody";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { isLoopback } from "../../connectors/login/loopback.js";
import { LoginError, PENDING_SECONDS } from "../../connectors/login/protocol.js";
import type { Settings as SamlSettings } from "../../connectors/saml/kind.js";
import { findSource, takesLogins } from "../directory/tenants/sources.js";
import { type Attempt, finishLogin, loginAddress, startLogin } from "../ingest/logins/login.js";
import { readSettings } from "../platform/runtime/settings.js";
import { consolePage, notePage, pageOf, signInToConsole } from "./console-login.js";
import type { App, Context } from "./context.js";
import { Problem, sendProblem } from "./problem.js";
import type { Limiter } from "./rate-limit.js";
import { newSecret } from "./tokens/secrets.js";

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

  async function finish(attempt: Attempt, given: unknown, reply: FastifyReply): Promise<FastifyReply> {
    const answer = new URLSearchParams(Object(given));
    const page = pageOf(reply.request.cookies, answer);
    if (page) return signInToConsole(database, attempt, { answer, page }, reply);

    await finishLogin(database, attempt, answer);
    const returnUrl = attempt.source.config?.returnUrl;
    if (typeof returnUrl === "string") return reply.redirect(new URL(returnUrl).href, 303);
    return reply.type("text/html; charset=utf-8").send(PAGE);
  }

  app.register(async (scope: App) => {
    scope.removeAllContentTypeParsers();
    await scope.register(formBody);
    scope.setErrorHandler((error: Error, request, reply) => sendProblem(problemFor(error), request, reply));
    scope.addHook("onRequest", limit);
    scope.addHook("onRequest", async (_request, reply) => {
      reply.header("referrer-policy", "no-referrer");
    });

    const start = route("Start an OIDC or SAML log-in", { 303: z.null().describe("To the provider") });
    const querystring = z.object({ console: consolePage.optional() });
    scope.get(PATH, { ...start, schema: { ...start.schema, querystring } }, async (request, reply) => {
      const page = request.query.console;
      const attempt = await attemptOf(request, page ? "oidc" : undefined);
      // A browser keeps its secret, so that it can log in from two tabs.
      const browser = attempt.browser || newSecret();
      const provider = await startLogin(database, { ...attempt, browser });
      const { pathname: path, protocol } = new URL(attempt.address);
      const secure = protocol === "https:";
      const options = { path, secure, httpOnly: true, sameSite: "lax", maxAge: PENDING_SECONDS } as const;
      reply.setCookie(COOKIE, browser, options);
      if (page) notePage(reply, { page, provider }, options);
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
function loopbackBaseOf({ host, headers }: FastifyRequest): string {
  const isProxied = "x-forwarded-for" in headers || "x-forwarded-proto" in headers;
  if (!isProxied && isLoopback(`http://${host}`)) return new URL(`http://${host}`).origin;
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
