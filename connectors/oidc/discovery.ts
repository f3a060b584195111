import { hash } from "node:crypto";
import * as client from "openid-client";
import { LoginError } from "../login/protocol.js";
import { fetchFor } from "./fetch.js";
import type { Settings } from "./kind.js";

const KEPT_MS = 5 * 60_000;

/** Anyone may start a log-in, and each must not be a request to the provider. */
const recent = new Map<string, client.Configuration>();

export async function discoverLately(settings: Settings, publicOnly: boolean): Promise<client.Configuration> {
  const { url, clientId, clientSecret } = settings;
  const key = hash("sha256", JSON.stringify([url, clientId, clientSecret, publicOnly]));
  const known = recent.get(key);
  if (known) return known;
  const provider = await discover(settings, publicOnly);
  recent.set(key, provider);
  setTimeout(() => recent.delete(key), KEPT_MS).unref();
  return provider;
}

export async function discover(settings: Settings, publicOnly: boolean): Promise<client.Configuration> {
  const issuer = new URL(settings.url);
  // Left to itself, the library trusts TLS in place of the ID token's signature.
  const execute = [client.enableNonRepudiationChecks];
  if (issuer.protocol === "http:") execute.push(client.allowInsecureRequests);
  const options = { execute, [client.customFetch]: fetchFor(publicOnly) };
  const provider = await client.discovery(issuer, settings.clientId, {}, signInWith(settings), options);

  if (provider.serverMetadata().issuer.includes("{tenantid}")) {
    throw new LoginError(
      "wrong_issuer",
      "The source's url would let in the people of any Entra ID tenant. Put your own tenant's id in it.",
    );
  }
  return provider;
}

/** Providers disagree on how Basic credentials are encoded, so the form is used where it is offered. */
function signInWith({ clientSecret }: Settings): client.ClientAuth {
  if (clientSecret === undefined) return client.None();
  return (server, ...request) => {
    const takesForm = server.token_endpoint_auth_methods_supported?.includes("client_secret_post");
    const signIn = takesForm ? client.ClientSecretPost : client.ClientSecretBasic;
    signIn(clientSecret)(server, ...request);
  };
}
