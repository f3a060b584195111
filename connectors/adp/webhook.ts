import { requireHmac } from "../hris/cues.js";
import type { Cue, WebhookRequest } from "../webhook.js";
import type { Settings } from "./kind.js";
import { wantedIn } from "./queue.js";

/** ADP signs the client's id and not the body, so the signature is no more than a password. */
export async function readWebhook(
  { clientId, clientSecret }: Settings,
  { headers, body, receivedAt }: WebhookRequest,
): Promise<Cue> {
  requireHmac(headers["adpx-messageauthentication"], clientSecret, clientId);
  const timestamp = receivedAt.toISOString().replace(/\.\d+/, "");
  return { wanted: wantedIn(body), reply: { status: "success", timestamp } };
}
