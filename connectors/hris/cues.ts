import { createHmac } from "node:crypto";
import { type Cue, isSameSecret, SignatureError } from "../webhook.js";

/** Requires the HMAC-SHA256 of the parts, in hex or base64, since not every vendor says which. */
export function requireHmac(given: unknown, key: string | undefined, ...parts: (Buffer | string)[]): void {
  if (typeof given !== "string" || key === undefined) throw new SignatureError();
  const hmac = createHmac("sha256", key);
  for (const part of parts) hmac.update(part);
  const digest = hmac.digest();
  const isHex = isSameSecret(given.toLowerCase(), digest.toString("hex"));
  const isBase64 = isSameSecret(given, digest.toString("base64"));
  if (!isHex && !isBase64) throw new SignatureError();
}

/** News of somebody who cannot be told is not dropped: it is a cue for everyone. */
export function wantedOf(ids: (string | null | undefined)[], pattern: RegExp): Cue["wanted"] {
  const isId = (id: string | null | undefined): id is string => pattern.test(id ?? "");
  return ids.every(isId) ? [...new Set(ids)] : "everyone";
}
