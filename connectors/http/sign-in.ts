import { z } from "zod";
import { CredentialsError, InputError } from "../../src/platform/errors.js";
import { shown } from "./addresses.js";
import { bodyOf } from "./replies.js";
import type { Transport } from "./transport.js";

/** An Authorization header, or a way to get one that is not the one just `refused`. */
export type SignIn = string | ((transport: Transport, refused?: string) => Promise<string>);

export interface TokenRequest {
  url: URL;
  fields: Record<string, string>;
  /** OAuth asks for a form, and some servers for JSON. */
  asJson?: boolean;
}

export const tokenShape = z.object({ access_token: z.string() });

export function basic(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
}

export function bearer(token: string): string {
  if (/^[ -~]+$/.test(token.trim())) return `Bearer ${token.trim()}`;
  throw new InputError("The bearer token is empty or holds a character that HTTP forbids. Check its value.");
}

/** For a grant that can be asked for again and again, so that nothing need be kept. */
export function oauth(request: TokenRequest): SignIn {
  return async (transport) => bearer((await requestToken(transport, request, tokenShape)).access_token);
}

export async function requestToken<Shape extends z.ZodType>(
  transport: Transport,
  { url, fields, asJson }: TokenRequest,
  shape: Shape,
): Promise<z.output<Shape>> {
  const type = asJson ? "application/json" : "application/x-www-form-urlencoded";
  const body = asJson ? JSON.stringify(fields) : new URLSearchParams(fields).toString();
  const headers = { accept: "application/json", "content-type": type };
  const reply = await transport.send({ url, method: "POST", headers, body });
  if (![400, 401, 403].includes(reply.status)) return bodyOf(reply, shape);
  const keys = fields.refresh_token ? "clientId, clientSecret and refreshToken" : "clientId and clientSecret";
  throw new CredentialsError(
    `${shown(url)} answered ${reply.status}, and gave no token. Check the credentials, above all ${keys}.`,
  );
}
