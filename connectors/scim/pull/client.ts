import { parseUrl, shown } from "../../http/addresses.js";
import { authorize } from "../../http/authorization.js";
import { bodyOf } from "../../http/replies.js";
import { type Reply, Transport } from "../../http/transport.js";
import type { ResourceType } from "../resource-types.js";
import type { Auth, ScimServer, Settings } from "./options.js";
import { type Page, pageOf } from "./page.js";

/** Fetches single pages from one server. */
export class Client {
  readonly #base: URL;
  readonly #auth: Auth | undefined;
  readonly #pageSize: number;
  readonly #transport: Transport;
  #authorization: Record<string, string> | undefined;

  constructor(server: ScimServer, settings: Settings) {
    this.#base = parseUrl(server.url, "SCIM server's URL");
    this.#auth = server.auth;
    this.#pageSize = settings.pageSize;
    this.#transport = new Transport(settings);
  }

  urlOf(type: ResourceType): URL {
    const url = new URL(this.#base);
    url.pathname = `${url.pathname.replace(/\/$/, "")}/${type.endpoint}`;
    return url;
  }

  /** Sends no filter and no `attributes`: with either, scimgateway silently leaves things out. */
  async page(type: ResourceType, startIndex: number): Promise<Page> {
    const url = this.urlOf(type);
    url.searchParams.set("startIndex", String(startIndex));
    url.searchParams.set("count", String(this.#pageSize));
    let reply = await this.#get(url);
    if (reply.status === 401 && this.#auth?.kind === "oauth") {
      this.#authorization = undefined;
      reply = await this.#get(url);
    }
    const path = `/${type.endpoint}?startIndex=${startIndex}&count=${this.#pageSize}`;
    return pageOf(type, shown(url), path, bodyOf(url, reply));
  }

  async close(): Promise<void> {
    await this.#transport.close();
  }

  async #get(url: URL): Promise<Reply> {
    this.#authorization ??= await authorize(this.#auth, this.#transport);
    const headers = { accept: "application/scim+json, application/json", ...this.#authorization };
    return await this.#transport.send({ url, method: "GET", headers });
  }
}
