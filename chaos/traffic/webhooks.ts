import { Webhook } from "standardwebhooks";
import type { Request } from "./client.js";
import { emailOf, RECRUITER } from "./roster.js";
import { requireStatus, type Write, type Writing } from "./write.js";

export const RECORDS_WRITE: Write = { kind: "webhook of records", send: sendPair };

/** Two people in one webhook, whom a reader must see both or neither. */
async function sendPair({ tenant, client }: Writing): Promise<boolean> {
  const { ledger } = tenant;
  const pair = ledger.nextId("W");
  const ids = [`${pair}a`, `${pair}b`];
  const data = ids.map((id) => ({
    id,
    name: `Person ${id}`,
    email: emailOf(id),
    manager: emailOf(RECRUITER),
  }));
  const body = JSON.stringify({ timestamp: new Date(), data });

  function sign(): Request {
    const now = new Date();
    const headers = {
      "webhook-id": pair,
      "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
      "webhook-signature": new Webhook(tenant.webhookSecret).sign(pair, now, body),
    };
    return { path: `/webhooks/${tenant.name}/crm`, headers, body };
  }
  requireStatus(await client.send(sign), 200);
  ledger.traces.push(new RegExp(`"id":"${pair}a"`, "g"));
  for (const id of ids) ledger.expect({ id, manager: RECRUITER });
  return true;
}
