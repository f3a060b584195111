import { SamlStatusError } from "@node-saml/node-saml";
import { LoginError } from "../login/protocol.js";

export function expired(): LoginError {
  return new LoginError(
    "expired",
    "The assertion has expired, or is not valid yet. Check the clocks, and start again.",
  );
}

export function noAssertion(): LoginError {
  return new LoginError(
    "invalid_response",
    "SAMLResponse holds no assertion that can be read. Check the provider's set-up.",
  );
}

/** The library tells its errors apart by their words alone. They quote the response, so none is passed on. */
export function explain(error: Error, audience: string): LoginError {
  const { message } = error;
  if (error instanceof SamlStatusError) {
    return new LoginError("login_denied", "The provider did not let this person in. Its log says why.");
  }
  if (/^(Unknown|Missing) SAML issuer/.test(message)) {
    return new LoginError("wrong_issuer", "The assertion is from another issuer. Check the source's issuer.");
  }
  if (/^SAML assertion (audience|Audience|has no Audience)/.test(message)) {
    return new LoginError(
      "wrong_audience",
      `The assertion is not for ${audience}. Give the provider that entity id.`,
    );
  }
  if (/^(SAML assertion (expired|not yet valid)|No valid subject confirmation)/.test(message))
    return expired();
  if (message.startsWith("No decryption key")) {
    return new LoginError("invalid_response", "The assertion is encrypted. Turn that off at the provider.");
  }
  if (/signature/i.test(message)) {
    return new LoginError(
      "bad_signature",
      "The assertion is not signed, was altered, or is signed with another key. Check the source's certificate.",
    );
  }
  return noAssertion();
}
