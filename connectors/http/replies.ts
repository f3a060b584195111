import { InputError, NotFoundError, UnavailableError } from "../../src/errors.js";
import { isObject, type JsonObject } from "../scim/json.js";
import { shown } from "./addresses.js";
import { BusyError } from "./busy-error.js";
import type { Reply } from "./transport.js";

/** The object in a good reply. No error quotes a body, which may echo a secret or hold personal data. */
export function bodyOf(url: URL, { status, retryAfterMs, text }: Reply): JsonObject {
  if (status !== 200) throw failureOf(url, status, retryAfterMs);
  const body = parseJson(text);
  if (isObject(body)) return body;
  throw new InputError(
    `${shown(url)} answered 200, but not with a JSON object. Check that this is no sign-in page or proxy.`,
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function failureOf(url: URL, status: number, retryAfterMs: number | undefined): InputError {
  const answered = `${shown(url)} answered ${status}.`;
  if (status === 401) return new InputError(`${answered} Check the credentials: they may have expired.`);
  if (status === 403) return new InputError(`${answered} Give these credentials the right to read it.`);
  if (status === 404 || status === 501) {
    return new NotFoundError(`${answered} Check the address: nothing is served there.`);
  }
  if (status === 429 || status >= 500) {
    const message = `${answered} The server is busy or failing: try again later.`;
    return retryAfterMs === undefined ? new UnavailableError(message) : new BusyError(message, retryAfterMs);
  }
  if (status >= 300 && status < 400) {
    return new InputError(`${answered} Redirects are not followed: give the final address.`);
  }
  // scimgateway answers 400 even when the system behind it is down.
  return new InputError(`${answered} Check the address and the credentials, then the server's own log.`);
}
