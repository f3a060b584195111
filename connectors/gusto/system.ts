import type { Access } from "../fetch.js";
import { rawPageOf } from "../hris/raw-page.js";
import { SeenIds } from "../hris/seen-ids.js";
import type { Changes, HrSystem, ListEnd, ListPage, Lookup } from "../hris/system.js";
import type { HttpClient } from "../http/client.js";
import { bodyOf, parseJson, type Reply } from "../http/replies.js";
import type { RawPage } from "../pages.js";
import { companyClient, systemClient } from "./clients.js";
import { Events } from "./events.js";
import { grantFor, readKept, updateKept } from "./kept.js";
import type { Settings } from "./kind.js";
import {
  employeeShape,
  employeesShape,
  type Facts,
  ID_PATTERN,
  notFoundShape,
  tokenInfoShape,
} from "./shapes.js";

export interface Place {
  /** The page to ask for next. */
  next: number;
  marks: string;
  /** How many replies in a row have added nobody. */
  stalls: number;
  total?: number;
  /** Only in the first. */
  cursor?: string;
}

export class Gusto implements HrSystem<Place> {
  readonly kind = "gusto";
  readonly idPattern = ID_PATTERN;
  readonly #http: HttpClient;
  readonly #system: HttpClient;
  #company: string | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly access: Access,
  ) {
    this.#http = companyClient(settings, access);
    this.#system = systemClient(settings, access);
  }

  async *list(earlier: Place[]): AsyncGenerator<ListPage<Place>, ListEnd> {
    const path = `/v1/companies/${await this.#findCompany()}/employees`;
    const cursor = earlier[0] ? earlier[0].cursor : await (await this.#events()).mark();
    const seen = new SeenIds(earlier);
    const totals = new Set(earlier.map(({ total }) => total));
    let place = earlier.at(-1) ?? { next: 1, marks: "", stalls: 0 };
    while (seen.size < (place.total ?? Infinity) && place.stalls < 2) {
      const reply = await this.#get(`${path}?page=${place.next}&per=${this.settings.pageSize ?? 100}`);
      const employees = bodyOf(reply, employeesShape);
      const { count, marks } = seen.add(employees.map(({ uuid }) => uuid));
      // A page that adds nobody may be a stale copy of another, so it is asked for once more.
      const step =
        count > 0 ? { next: place.next + 1, stalls: 0 } : { next: place.next, stalls: place.stalls + 1 };
      place = { ...step, marks, total: totalOf(reply), ...(totals.size === 0 && { cursor }) };
      totals.add(place.total);
      yield { page: this.#pageOf(reply, employees, { holds: "list" }), records: count, place };
    }
    if (place.total === undefined) return { doubt: "Gusto gave no total" };
    if (seen.size !== place.total) return { doubt: `Gusto gave ${seen.size} of ${place.total}` };
    const hasShifted = totals.size > 1 || (place.next > 2 && (await this.#hasDeletedSince(cursor)));
    return hasShifted ? { doubt: "the list changed while it was read" } : { cursor };
  }

  async *changes(cursor: string): AsyncGenerator<Changes> {
    for await (const { deleted, ...changes } of (await this.#events()).after(cursor)) yield changes;
  }

  async lookUp(id: string): Promise<Lookup> {
    const reply = await this.#get(`/v1/employees/${id}`);
    if (reply.status === 404 && notFoundShape.safeParse(parseJson(reply.body)).success) {
      return { pages: [this.#pageOf(reply, undefined, { holds: "deletions", ids: [id] })], isSettled: true };
    }
    const employee = [403, 404].includes(reply.status) ? undefined : bodyOf(reply, employeeShape);
    if (employee?.uuid !== id) return { pages: [this.#pageOf(reply)], isSettled: false };
    return { pages: [this.#pageOf(reply, employee, { holds: "employee" })], isSettled: true };
  }

  async close(): Promise<void> {
    await Promise.all([this.#http.close(), this.#system.close()]);
  }

  /** A deletion moves the rest up past a page's edge, and a hire at the same time keeps the total right. */
  async #hasDeletedSince(cursor: string | undefined): Promise<boolean> {
    if (cursor === undefined) return false;
    for await (const { deleted } of (await this.#events()).after(cursor)) {
      if (deleted?.length !== 0) return true;
    }
    return false;
  }

  async #events(): Promise<Events> {
    return new Events(this.#system, this.settings.url, await this.#findCompany());
  }

  /** It is kept, so that a webhook can be told from another company's with no request. */
  async #findCompany(): Promise<string> {
    const { settings, access } = this;
    this.#company ??= grantFor(settings, await readKept(access.vault))?.company;
    if (this.#company) return this.#company;

    const company = bodyOf(await this.#get("/v1/token_info"), tokenInfoShape).resource.uuid;
    await updateKept(access.vault, async (kept) => {
      const grant = grantFor(settings, kept);
      return grant ? { ...kept, grant: { ...grant, company } } : kept;
    });
    this.#company = company;
    return company;
  }

  #get(path: string): Promise<Reply> {
    return this.#http.get(new URL(path, this.settings.url));
  }

  #pageOf(reply: Reply, asked?: unknown, facts?: Facts): RawPage {
    return rawPageOf(this.kind, reply, asked, facts);
  }
}

function totalOf({ headers }: Reply): number | undefined {
  const total = headers["x-total-count"]?.toString() ?? "";
  return /^\d+$/.test(total) ? Number(total) : undefined;
}
