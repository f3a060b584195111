import { InputError } from "../../src/errors.js";
import type { Auth, ClientCredentials } from "../scim/pull/options.js";
import { parseUrl, shown } from "./addresses.js";
import { bodyOf } from "./replies.js";
import type { Transport } from "./transport.js";

/** The headers that prove who is asking. With client credentials, each call fetches a new token. */
export async function authorize(
  auth: Auth | undefined,
  transport: Transport,
): Promise<Record<string, string>> {
  if (!auth) return {};
  if (auth.kind === "basic") {
    const pair = Buffer.from(`${auth.username}:${auth.password}`);
    return { authorization: `Basic ${pair.toString("base64")}` };
  }
  const token = auth.kind === "bearer" ? auth.token.trim() : await fetchToken(auth, transport);
  if (!/^[ -~]+$/.test(token)) {
    throw new InputError(
      "The bearer token is empty or holds a character that HTTP forbids. Check its value.",
    );
  }
  return { authorization: `Bearer ${token}` };
}

async function fetchToken(client: ClientCredentials, transport: Transport): Promise<string> {
  const url = parseUrl(client.tokenUrl, "token URL");
  const form = new URLSearchParams({
    grant_type: "client_credentials",
    client_id: client.clientId,
    client_secret: client.clientSecret,
  });
  if (client.scope) form.set("scope", client.scope);
  const headers = { accept: "application/json", "content-type": "application/x-www-form-urlencoded" };
  const reply = await transport.send({ url, method: "POST", headers, body: form.toString() });
  if ([400, 404, 501].includes(reply.status)) {
    throw new InputError(
      `${shown(url)} answered ${reply.status}. Check the token URL, the client's id and secret, and the scope.`,
    );
  }
  const token = bodyOf(url, reply).access_token;
  if (typeof token === "string") return token;
  throw new InputError(`${shown(url)} answered 200 with no access_token. Check the token URL.`);
}
