import { verifyStandardWebhook } from "../../../connectors/records/signature.js";
import { SignatureError, type WebhookRequest } from "../../../connectors/webhook.js";
import { parseRecords } from "../../../mappings/records/schema.js";
import type { Source } from "../../directory/tenants/sources.js";
import { withSecrets } from "../../platform/config/secrets.js";
import type { Database } from "../../platform/db/database.js";
import { connectTo, kindOf } from "../runs/connection.js";
import { receiveCue, receiveRecords } from "./inbox.js";

type Answer = Record<string, unknown>;

/** Commits a webhook that is the source's own, and gives the body to answer with. */
export async function acceptWebhook(
  database: Database,
  source: Source,
  request: WebhookRequest,
): Promise<Answer> {
  const { delivery } = await kindOf(source.config?.kind);
  return (delivery === "pages" ? acceptCue : acceptRecords)(database, source, request);
}

async function acceptCue(database: Database, source: Source, request: WebhookRequest): Promise<Answer> {
  const { connector, settings, access } = await connectTo(database, source);
  if (!connector.readWebhook) throw new SignatureError();
  const cue = await connector.readWebhook(settings, request, access);
  await receiveCue(database, source.id, cue);
  return cue.reply ?? {};
}

async function acceptRecords(database: Database, source: Source, request: WebhookRequest): Promise<Answer> {
  const { webhookSecret } = withSecrets(source.config ?? {});
  if (typeof webhookSecret !== "string") throw new SignatureError();
  const id = verifyStandardWebhook(webhookSecret, request);
  parseRecords(request.body);
  return { repeated: !(await receiveRecords(database, source.id, { id, body: request.body })) };
}
