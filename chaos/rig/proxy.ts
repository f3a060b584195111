import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { LOOPBACK } from "../../src/platform/runtime/supervisor/listen.js";

/** Sees each chunk before it is passed on. */
export interface Listener {
  sent(chunk: Buffer): void;
  answered(chunk: Buffer): void;
}

/** One connection through a proxy. */
export class Link {
  /** The process at the near end, once that is known. */
  pid?: number;
  /** The server is never told that the client has gone, as when a machine loses power. */
  isAbandoned = false;

  constructor(
    readonly client: Socket,
    readonly server: Socket,
  ) {}

  cut(): void {
    this.client.destroy();
    this.server.destroy();
  }
}

/** Gives a server one address across its restarts, and lets its connections be cut. All is on loopback. */
export class LoopbackProxy {
  readonly links = new Set<Link>();
  isRefusing = false;
  readonly #server = createServer({ noDelay: true }, (client) => this.#accept(client));

  private constructor(
    /** Undefined while the server is down, since its old port may be another program's. */
    private readonly targetPort: () => number | undefined,
    private readonly listen?: (link: Link) => Listener,
  ) {}

  static async start(
    targetPort: () => number | undefined,
    listen?: (link: Link) => Listener,
  ): Promise<LoopbackProxy> {
    const proxy = new LoopbackProxy(targetPort, listen);
    await once(proxy.#server.listen(0, LOOPBACK), "listening");
    return proxy;
  }

  get address(): string {
    return `${LOOPBACK}:${(this.#server.address() as AddressInfo).port}`;
  }

  cutAll(): void {
    for (const link of this.links) link.cut();
  }

  close(): void {
    this.#server.close();
    this.cutAll();
  }

  #accept(client: Socket): void {
    const port = this.targetPort();
    if (this.isRefusing || port === undefined) {
      client.destroy();
      return;
    }
    const server = connect({ port, host: LOOPBACK, noDelay: true });
    const link = new Link(client, server);
    const listener = this.listen?.(link);
    this.links.add(link);

    client.on("data", (chunk) => {
      listener?.sent(chunk);
      server.write(chunk);
    });
    server.on("data", (chunk) => {
      listener?.answered(chunk);
      client.write(chunk);
    });
    // An error is followed by a close.
    for (const socket of [client, server]) socket.on("error", () => {});
    client.on("close", () => link.isAbandoned || server.end());
    server.on("close", () => {
      this.links.delete(link);
      client.end();
    });
  }
}
