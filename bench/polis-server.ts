// Ory Polis's SCIM handler behind a bare HTTP server. Prints its URL and token as one line of JSON.
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

const [folder, databaseUrl] = process.argv.slice(2);
const { controllers } = createRequire(`${folder}/`)("@boxyhq/saml-jackson");
const quiet = { info() {}, warn() {}, error: console.error };
const { directorySyncController: sync } = await controllers({
  externalUrl: "http://127.0.0.1",
  samlPath: "/saml",
  scimPath: "/scim",
  noAnalytics: true,
  logger: quiet,
  db: { engine: "sql", type: "postgres", url: databaseUrl },
});
const { data: directory } = await sync.directories.create({
  tenant: "bench",
  product: "bench",
  type: "generic-scim-v2",
});

const server = createServer(async (request, response) => {
  const { status, data } = await sync.requests.handle({
    method: request.method,
    body: await json(request),
    directoryId: directory.id,
    resourceType: "users",
    apiSecret: request.headers.authorization?.replace("Bearer ", ""),
    query: {},
  });
  response.writeHead(status, { "content-type": "application/scim+json" }).end(JSON.stringify(data));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
console.log(JSON.stringify({ url, token: directory.scim.secret }));
