import { type Cue, isSameSecret, SignatureError, type WebhookRequest } from "../webhook.js";
import type { Settings } from "./kind.js";

/** Workday signs nothing. A call with the right password, under any user name, is a cue to read the report. */
export async function readWebhook({ webhookSecret }: Settings, { headers }: WebhookRequest): Promise<Cue> {
  const encoded = /^Basic +(\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
  const password = /:(.*)/s.exec(Buffer.from(encoded, "base64").toString())?.[1] ?? "";
  if (webhookSecret === undefined || !isSameSecret(password, webhookSecret)) throw new SignatureError();
  return { wanted: "everyone" };
}
