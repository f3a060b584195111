import { createHmac, randomBytes } from "node:crypto";
import { isRecent, isSameSecret, SignatureError, type WebhookRequest } from "../webhook.js";

// Standard Webhooks, in both directions.

export interface Signed {
  id: string;
  /** Unix seconds, as the header has them. */
  timestamp: string;
  body: Buffer | string;
}

const LONGEST_ID = 500;

export function signatureOf(secret: string, { id, timestamp, body }: Signed): string {
  const key = Buffer.from(secret.replace(/^whsec_/, ""), "base64");
  return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body).digest("base64")}`;
}

/** Gives the webhook's id. While a sender replaces its secret it signs with both, and one match will do. */
export function verifyStandardWebhook(secret: string, { headers, body, receivedAt }: WebhookRequest): string {
  const headerOf = (name: string): string => headers[`webhook-${name}`]?.toString() ?? "";
  const [id, timestamp] = [headerOf("id"), headerOf("timestamp")];
  const expected = signatureOf(secret, { id, timestamp, body });
  const isSigned = headerOf("signature")
    .split(" ")
    .some((given) => isSameSecret(given, expected));
  const hasId = id !== "" && id.length <= LONGEST_ID;
  if (isSigned && hasId && isRecent(Number(timestamp) * 1000, receivedAt)) return id;
  throw new SignatureError();
}

export function newWebhookSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}
