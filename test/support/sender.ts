import { randomBytes, randomUUID } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { fetchPull } from "../../src/ingest/runs/fetch-pull.js";
import { gatherWebhooks } from "../../src/ingest/webhooks/gather.js";
import { clientOf } from "./api.js";
import { noProgress, type TestTenant } from "./tenant.js";

/** A system that sends records as Standard Webhooks, signed by the reference library. */
export class Sender {
  readonly secret = `whsec_${randomBytes(24).toString("base64")}`;

  constructor(
    private readonly url: string,
    private readonly path: string,
  ) {}

  send(data: unknown, { timestamp = new Date(), id = randomUUID() as string } = {}) {
    return this.sendRaw(JSON.stringify({ type: "worker.updated", timestamp, data }), { id });
  }

  sendRaw(
    body: string,
    { id = randomUUID() as string, signedAt = new Date(), secret = this.secret, signed = body } = {},
  ) {
    return clientOf(this.url)("POST", this.path, body, {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(signedAt.getTime() / 1000)),
      "webhook-signature": new Webhook(secret).sign(id, signedAt, signed),
    });
  }
}

/** Takes the steps of the workflow by hand, so that a test decides what goes into one batch. */
export async function publishWebhooks(tenant: TestTenant) {
  const reports = [];
  for (const { id } of await tenant.select<{ id: number }>("select id from sources where tenant_id = $1")) {
    const next = () => gatherWebhooks(tenant.database, id);
    for (let runId = await next(); runId !== null; runId = await next()) {
      await fetchPull(tenant.database, runId, noProgress);
      reports.push(await tenant.finish(runId));
    }
  }
  return reports;
}
