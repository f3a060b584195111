import { connect, type Socket } from "node:net";
import ssh2 from "ssh2";
import { InputError, UnavailableError } from "../../src/platform/errors.js";
import type { Access } from "../fetch.js";
import { lookUpPublic, refusePrivateLiteral } from "../http/addresses.js";
import { type Location, locationOf } from "./url.js";

export type Reach = Pick<Access, "publicOnly" | "signal"> & { url: string };

export type Done<Result> = (error?: Error | null, result?: Result) => void;

const REPLY_TIMEOUT_MS = 60_000;

/** One SSH connection. When it breaks, each request fails with the first cause: ssh2 leaves some waiting. */
export class Connection {
  readonly client = new ssh2.Client();
  readonly socket: Socket;
  /** For messages: `sftp://host:22`. */
  readonly server: string;
  readonly #waiting = new Set<Done<never>>();
  #failure: Error | undefined;

  constructor({ url, publicOnly, signal }: Reach) {
    signal?.throwIfAborted();
    const { host, port } = locationOf(url) as Location;
    if (publicOnly) refusePrivateLiteral(new URL(url));
    this.server = `sftp://${new URL(url).host}`;
    // The socket is our own, because ssh2 would look the name up again, and unchecked.
    this.socket = connect({ host, port, noDelay: true, ...(publicOnly && { lookup: lookUpPublic }) });
    const cancel = (): void => this.fail(signal?.reason);
    signal?.addEventListener("abort", cancel);
    this.socket.on("error", (error: NodeJS.ErrnoException) => {
      this.fail(error instanceof InputError ? error : this.unavailable(error.code ?? "the connection broke"));
    });
    this.socket.on("close", () => {
      signal?.removeEventListener("abort", cancel);
      this.fail(this.unavailable("the connection was closed"));
    });
  }

  ask<Result = void>(send: (done: Done<Result>) => void, timeoutMs = REPLY_TIMEOUT_MS): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      const timer = setTimeout(
        () => this.fail(this.unavailable(`no reply in ${timeoutMs / 1000} s`)),
        timeoutMs,
      );
      const done: Done<Result> = (error, result) => {
        clearTimeout(timer);
        this.#waiting.delete(done);
        if (error) reject(error);
        else resolve(result as Result);
      };
      this.#waiting.add(done);
      try {
        send(done);
      } catch {
        this.fail(this.unavailable("the connection was closed"));
      }
    });
  }

  unavailable(cause: string): UnavailableError {
    return new UnavailableError(
      `${this.server} could not be read (${cause}). Check the address, and that the server is running.`,
    );
  }

  fail(error: Error): void {
    this.#failure ??= error;
    for (const done of this.#waiting) done(this.#failure);
    this.socket.destroy();
  }

  close(): void {
    this.client.end();
    this.socket.destroySoon();
  }
}
