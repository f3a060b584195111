import type { CookieSerializeOptions } from "@fastify/cookie";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { LoginError } from "../../connectors/login/protocol.js";
import { type Attempt, verifyLogin } from "../ingest/logins/login.js";
import type { Database } from "../platform/db/database.js";
import { setSessionCookie } from "./session-cookie.js";
import { admitGuest } from "./tokens/guests.js";
import { openSession } from "./tokens/sessions.js";

// A log-in that starts at the console opens a session, and changes nobody's record.

const COOKIE = "orgline_page";

export const consolePage = z
  .string()
  .max(2000)
  .regex(/^\/t\/[\x21-\x7e]+$/, "must be a path of the console.")
  .describe("Signs in to the console, and opens this page of it");

/** Each log-in has a cookie of its own, so that one in another tab neither marks nor unmarks it. */
export function notePage(
  reply: FastifyReply,
  { page, provider }: { page: string; provider: string },
  options: CookieSerializeOptions,
): void {
  reply.setCookie(`${COOKIE}_${new URL(provider).searchParams.get("state")}`, page, options);
}

export function pageOf(
  cookies: Record<string, string | undefined>,
  answer: URLSearchParams,
): string | undefined {
  return consolePage.safeParse(cookies[`${COOKIE}_${answer.get("state")}`]).data;
}

/** A refusal goes to the sign-in page as a code, so that no link can put words of its own there. */
export async function signInToConsole(
  database: Database,
  attempt: Attempt,
  { answer, page }: { answer: URLSearchParams; page: string },
  reply: FastifyReply,
): Promise<FastifyReply> {
  const refuse = (why: string): FastifyReply =>
    reply.redirect(`/sign-in?${new URLSearchParams({ next: page, refused: why })}`, 303);
  try {
    const guest = await admitGuest(database, attempt.source.id, await verifyLogin(database, attempt, answer));
    if (typeof guest === "string") return refuse(guest);
    setSessionCookie(reply, await openSession(database, guest));
    return reply.redirect(page, 303);
  } catch (error) {
    if (error instanceof LoginError) return refuse(error.code);
    throw error;
  }
}
