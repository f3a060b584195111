import type { CustomFetch } from "openid-client";
import { InputError } from "../../src/platform/errors.js";
import { type HttpRequest, Transport } from "../http/transport.js";
import { LoginError } from "../login/protocol.js";

/** A person is waiting. */
const LIMITS = { timeoutMs: 10_000, maxReplyBytes: 1024 ** 2 };

/** Makes every request of a log-in, those to the addresses that discovery names too. */
export function fetchFor(publicOnly: boolean): CustomFetch {
  return async (address, { method, headers, body }) => {
    const transport = new Transport({ publicOnly, ...LIMITS });
    try {
      const request = { url: new URL(address), method, headers, body: body?.toString() };
      const reply = await transport.send(request as HttpRequest);
      const replyHeaders = Object.entries(reply.headers).map(([name, value]) => [name, String(value)]);
      const content = reply.body.length > 0 ? new Uint8Array(reply.body) : null;
      return new Response(content, { status: reply.status, headers: Object.fromEntries(replyHeaders) });
    } catch (error) {
      throw error instanceof InputError ? new LoginError("provider_failed", error.message) : error;
    } finally {
      await transport.close();
    }
  };
}
