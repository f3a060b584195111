import { z } from "zod";
import { requireHmac, wantedOf } from "../hris/cues.js";
import { parseJson } from "../http/replies.js";
import { type Cue, SignatureError, type WebhookRequest } from "../webhook.js";
import type { Settings } from "./kind.js";
import { ID_PATTERN } from "./shapes.js";

/** BambooHR retries for 155 minutes, perhaps with the first signature, and never after a refusal. */
const OLDEST_MS = 3 * 3_600_000;

const id = z.union([z.string(), z.number()]).transform(String);
const eventShape = z.object({ type: z.string(), data: z.object({ employeeId: id.optional() }).optional() });
const batchShape = z.object({ employees: z.array(z.object({ id })) });

export async function readWebhook(
  { webhookSecret }: Settings,
  { headers, body, receivedAt }: WebhookRequest,
): Promise<Cue> {
  const timestamp = headers["x-bamboohr-timestamp"]?.toString() ?? "";
  requireHmac(headers["x-bamboohr-signature"], webhookSecret, body, timestamp);
  const signedAt = /^\d+$/.test(timestamp) ? Number(timestamp) * 1000 : Date.parse(timestamp);
  const isFresh = receivedAt.getTime() - signedAt <= OLDEST_MS;
  if (!isFresh) throw new SignatureError();
  return { wanted: wantedIn(parseJson(body)) };
}

function wantedIn(json: unknown): Cue["wanted"] {
  const ids = batchShape.safeParse(json).data?.employees.map((employee) => employee.id);
  if (ids) return wantedOf(ids, ID_PATTERN);
  const event = eventShape.safeParse(json).data;
  if (event && !event.type.startsWith("employee")) return [];
  return wantedOf([event?.data?.employeeId], ID_PATTERN);
}
