import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { Pool } from "undici";
import { afterAll, expect } from "vitest";
import { createToken } from "../../src/api/tokens/tokens.js";
import { fileApi } from "../support/api.js";
import { createTemporaryHome } from "../support/global-setup.js";
import type { TestTenant } from "../support/tenant.js";
import { pinned } from "./pin.js";
import type { Request } from "./requests.js";

/** A real server to fuzz, and the only places that it may be sent to. Call it at the top of the file. */
export async function fileTarget() {
  // It stands for every vendor, provider and endpoint. It is closed last, so that its port stays its own.
  const mock = createServer((_request, response) => response.writeHead(404).end()).listen(0, "127.0.0.1");
  await once(mock, "listening");
  const folder = createTemporaryHome();
  const places = { port: (mock.address() as AddressInfo).port, file: join(folder, "roster.csv") };
  afterAll(() => {
    mock.close();
    rmSync(folder, { recursive: true });
  });

  const api = await fileApi();
  /** The routes that requests have reached, as the server has them. */
  const routed = new Set<string>();
  const url = await api.serve({
    allows: ["private-addresses"],
    rateLimit: 1_000_000,
    extend: (app) =>
      app.addHook("onResponse", async ({ method, routeOptions }) => {
        routed.add(`${method} ${routeOptions.url}`);
      }),
  });
  // Unlike `fetch`, it sends a path as it is given, and follows no redirect.
  const pool = new Pool(url, { headersTimeout: 60_000 });
  afterAll(() => pool.close());

  async function tokenOf(tenant: TestTenant | null, role = "admin", sourceId?: number): Promise<string> {
    const keeper = { tenantId: tenant?.id ?? null, actor: "fuzzer" };
    return (await createToken(api.database, keeper, { role, sourceId })).token;
  }

  /** Fails the test on a 5xx, and goes on, so that one search finds many faults. */
  async function send({ method, path, body, headers }: Request, token = "") {
    const bytes = body === undefined || Buffer.isBuffer(body) ? body : JSON.stringify(pinned(body, places));
    const reply = await pool.request({
      method,
      path,
      body: bytes,
      headers: {
        authorization: `Bearer ${token}`,
        ...(bytes && { "content-type": "application/json" }),
        ...headers,
      },
      // Node hangs up on a head of over 16 kB.
      reset: path.length > 15_000,
    });
    const text = await reply.body.text();
    const status = reply.statusCode;
    const answer = text && String(reply.headers["content-type"]).includes("json") ? JSON.parse(text) : {};
    // A log-in rightly says 502 of a provider that fails, as the mock does. Bulk has a status for each part.
    if ((status >= 500 && answer.code !== "provider_failed") || text.includes('"status":"500"')) {
      const failure = api.log.findLast((line) => line.includes("frames"));
      const story = [method, path, JSON.stringify(headers), bytes, text, failure];
      expect.soft(story.map((part) => String(part).slice(0, 700)).join("\n")).toBe("no 5xx");
    }
    return { status, answer };
  }

  return { api, url, places, routed, tokenOf, send };
}

/** A step that crashes does not answer 500: its run fails, or is tried again. */
export async function expectNoCrashedRun(tenant: TestTenant): Promise<void> {
  const crashed = await tenant.select(
    String.raw`select id, left(error, 300) as error from runs
     where tenant_id = $1 and error ~ '(^|\s)(\w*Error|error): | violates '`,
  );
  expect.soft(crashed).toEqual([]);
}
