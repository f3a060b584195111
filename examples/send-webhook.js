// Sends one changed record to Orgline as a Standard Webhook:
//
//   HR_SECRET=whsec_… node examples/send-webhook.js URL '{ "id": "133", "manager": "130" }'

import { createHmac, randomUUID } from "node:crypto";

const [url, record] = process.argv.slice(2);
const key = Buffer.from(process.env.HR_SECRET.replace("whsec_", ""), "base64");

// A retry keeps the id and the body, and is signed anew.
const id = randomUUID();
const body = JSON.stringify({ timestamp: new Date(), data: JSON.parse(record) });
const seconds = String(Math.floor(Date.now() / 1000));
const signature = createHmac("sha256", key).update(`${id}.${seconds}.${body}`).digest("base64");

const response = await fetch(url, {
  method: "POST",
  headers: { "webhook-id": id, "webhook-timestamp": seconds, "webhook-signature": `v1,${signature}` },
  body,
});
console.log(response.status, await response.text());
process.exitCode = response.ok ? 0 : 1;
