import { Agent, request } from "undici";
import { InputError, UnavailableError } from "../../src/errors.js";
import type { Settings } from "../scim/pull/options.js";
import { lookUpPublic, refusePrivateLiteral, shown } from "./addresses.js";

export interface HttpRequest {
  url: URL;
  method: "GET" | "POST";
  headers: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  retryAfterMs: number | undefined;
  text: string;
}

const ATTEMPTS = 4;
const LONGEST_WAIT_MS = 60_000;
const CONNECT_TIMEOUT_MS = 5000;
const BUSY_STATUSES = new Set([429, 502, 503, 504]);

/** HTTP with limits on time, size and retries. A redirect is a reply like any other, and is not followed. */
export class Transport {
  readonly #settings: Settings;
  readonly #agent: Agent;
  /** The endpoints that have given a good reply. */
  readonly #working = new Set<string>();

  constructor(settings: Settings) {
    this.#settings = settings;
    const connect = { timeout: CONNECT_TIMEOUT_MS, ...(settings.publicOnly && { lookup: lookUpPublic }) };
    // Each request has one deadline instead, which a trickle of bytes cannot put off.
    this.#agent = new Agent({ connect, headersTimeout: 0, bodyTimeout: 0 });
  }

  /**
   * Waits out a hiccup or a rate limit in the middle of a list, because a resumed pull must read the
   * list again to confirm it. An endpoint's first request is sent once: an outage is the caller's to
   * retry, and its attempts are not multiplied here.
   */
  async send(call: HttpRequest): Promise<Reply> {
    if (this.#settings.publicOnly) refusePrivateLiteral(call.url);
    const endpoint = shown(call.url);
    if (this.#working.has(endpoint)) return await this.#sendPatiently(call);
    const reply = await this.#sendOnce(call);
    if (reply.status === 200) this.#working.add(endpoint);
    return reply;
  }

  async close(): Promise<void> {
    await this.#agent.destroy();
  }

  async #sendPatiently(call: HttpRequest): Promise<Reply> {
    for (let attempt = 1; attempt < ATTEMPTS; attempt++) {
      const reply = await this.#sendOnce(call).catch(ignoreUnavailable);
      if (reply && !BUSY_STATUSES.has(reply.status)) return reply;
      const wait = reply?.retryAfterMs ?? 1000 * 2 ** (attempt - 1);
      if (reply && wait > LONGEST_WAIT_MS) return reply;
      await this.#settings.sleep(wait);
    }
    return await this.#sendOnce(call);
  }

  async #sendOnce({ url, ...call }: HttpRequest): Promise<Reply> {
    const { signal: cancel, timeoutMs, maxReplyBytes } = this.#settings;
    const deadline = AbortSignal.timeout(timeoutMs);
    const signal = cancel ? AbortSignal.any([cancel, deadline]) : deadline;
    try {
      const reply = await request(url, { ...call, signal, dispatcher: this.#agent });
      return {
        status: reply.statusCode,
        retryAfterMs: requestedWait(reply.headers["retry-after"]?.toString()),
        text: await readText(url, reply.body, maxReplyBytes),
      };
    } catch (error) {
      cancel?.throwIfAborted();
      if (error instanceof InputError) throw error;
      // The code alone is shown, because a message may quote what was sent.
      const code = (error as NodeJS.ErrnoException).code ?? "a broken reply";
      const cause = deadline.aborted ? `timed out after ${timeoutMs} ms` : code;
      throw new UnavailableError(
        `${shown(url)} could not be read (${cause}). Check the address, and that the server is running.`,
      );
    }
  }
}

function ignoreUnavailable(error: unknown): undefined {
  if (!(error instanceof UnavailableError)) throw error;
}

/** Retry-After is a number of seconds or a date. */
function requestedWait(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(header)) return Math.ceil(Number(header) * 1000);
  const date = Date.parse(header);
  return Number.isNaN(date) ? undefined : Math.max(0, date - Date.now());
}

async function readText(url: URL, body: AsyncIterable<Buffer>, limit: number): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > limit) {
      throw new InputError(
        `${shown(url)} sent a reply of more than ${limit} bytes. Give the source a smaller pageSize.`,
      );
    }
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
