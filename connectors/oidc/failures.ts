import * as client from "openid-client";
import { LoginError } from "../login/protocol.js";

const CLIENT_ERRORS = ["invalid_client", "unauthorized_client"];

/** Runs calls to the provider, and puts what the library throws into plain words. */
export async function explained<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explain(error) ?? error;
  }
}

export function isClientRefused(error: unknown): boolean {
  if (error instanceof client.ResponseBodyError) return CLIENT_ERRORS.includes(error.error);
  return error instanceof client.WWWAuthenticateChallengeError && error.cause.every(isForClient);
}

function isForClient({ scheme }: client.WWWAuthenticateChallenge): boolean {
  return scheme === "basic";
}

function explain(error: unknown): LoginError | undefined {
  if (isClientRefused(error)) {
    return new LoginError(
      "client_refused",
      "The provider refused the source's clientId or clientSecret. Check them.",
    );
  }
  if (error instanceof client.AuthorizationResponseError || error instanceof client.ResponseBodyError) {
    const code = /^\w{1,40}$/.test(error.error) ? error.error : "an error";
    return new LoginError("login_denied", `The provider answered with ${code}. Its log says why.`);
  }
  if (error instanceof client.WWWAuthenticateChallengeError) {
    return new LoginError(
      "provider_failed",
      "The provider refused its own access token. Check the source's scopes.",
    );
  }
  return error instanceof client.ClientError ? explainCheck(error) : undefined;
}

/** The library's messages name the check, and hold no value. */
function explainCheck({ cause, message }: client.ClientError): LoginError {
  if (cause instanceof LoginError) return cause;
  if (cause instanceof Response) {
    return new LoginError(
      "provider_failed",
      `The provider answered ${cause.status}, and not with the JSON that was asked for. Check the source's url.`,
    );
  }
  const check = cause instanceof Error ? cause.message : message;
  if (/"iss"|issuer/.test(check)) {
    return new LoginError(
      "wrong_issuer",
      "The provider names another issuer than the source's url. Correct the url.",
    );
  }
  if (/"aud"|"azp"/.test(check)) {
    return new LoginError(
      "wrong_audience",
      "The ID token is for another client. Check the source's clientId.",
    );
  }
  if (/"exp"|"nbf"/.test(check)) {
    return new LoginError(
      "expired",
      "The ID token has expired, or is not valid yet. Check the clocks, and start again.",
    );
  }
  if (/"nonce"/.test(check))
    return new LoginError("replayed", "The ID token is of another log-in. Start again.");
  if (/signature|"alg"|verification key|JWS/.test(check)) {
    return new LoginError(
      "bad_signature",
      "The ID token is not signed by a key that the provider publishes. Have it sign with one, such as by RS256.",
    );
  }
  return new LoginError(
    "invalid_response",
    `The provider's answer cannot be used: ${check}. Check its set-up.`,
  );
}
