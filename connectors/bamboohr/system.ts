import type { Access } from "../fetch.js";
import { rawPageOf } from "../hris/raw-page.js";
import type { Changes, HrSystem, ListEnd, ListPage, Lookup } from "../hris/system.js";
import { HttpClient } from "../http/client.js";
import { bodyOf, type Reply } from "../http/replies.js";
import { basic } from "../http/sign-in.js";
import type { RawPage } from "../pages.js";
import { ALL_FIELDS, checkFields } from "./fields.js";
import type { Settings } from "./kind.js";
import { changesShape, type Employee, employeeShape, type Facts, ID_PATTERN, reportShape } from "./shapes.js";

/** The first place is the report's. Each later one stands for the next of its coming hires. */
export interface Place {
  cursor?: string;
  hires?: string[];
}

/** The report of everyone is one reply. */
const LIMITS = { timeoutMs: 10 * 60_000, maxReplyBytes: 256 * 1024 ** 2 };
/** A change is stamped a little before it can be read. */
const MARGIN_MS = 10_000;
const LONG_AGO = "2000-01-01T00:00:00Z";

export class BambooHr implements HrSystem<Place> {
  readonly kind = "bamboohr";
  readonly idPattern = ID_PATTERN;
  readonly #api: string;
  readonly #added: string[];
  readonly #fields: string[];
  readonly #http: HttpClient;

  constructor({ url, apiKey, fields = [] }: Settings, { publicOnly, signal }: Access) {
    this.#api = apiOf(url);
    this.#added = fields;
    this.#fields = [...new Set([...ALL_FIELDS, ...fields])];
    this.#http = new HttpClient({ ...LIMITS, publicOnly, signal, signIn: basic(apiKey, "x") });
  }

  async *list([first, ...later]: Place[]): AsyncGenerator<ListPage<Place>, ListEnd> {
    let report = first;
    if (!report) {
      const page = await this.#report();
      yield page;
      report = page.place;
    }
    for (const id of report.hires?.slice(later.length) ?? []) {
      yield { page: await this.#hire(id), records: 0, place: {} };
    }
    return { cursor: report.cursor };
  }

  async *changes(cursor: string): AsyncGenerator<Changes> {
    const askedAt = Date.now();
    const reply = await this.#http.get(this.#urlOf("employees/changed", { since: cursor }));
    if (reply.status === 400) return yield { page: this.#pageOf(reply), wanted: "everyone", isLast: true };
    const changes = Object.values(bodyOf(reply, changesShape).employees);
    const wanted = changes.filter(({ action }) => action !== "Deleted").map(({ id }) => id);
    const page = this.#pageOf(reply, { employees: changes }, { holds: "changes" });
    yield { page, wanted, cursor: cursorOf(reply, askedAt), isLast: true };
  }

  async lookUp(id: string): Promise<Lookup> {
    const { page, employee } = await this.#employee(id, "employee");
    if (employee)
      return { pages: isComing(employee) ? [page, await this.#hire(id)] : [page], isSettled: true };
    if (page.status !== 404) return { pages: [page], isSettled: false };

    // A 404 has no body, so it could as well be a proxy's.
    const reply = await this.#http.get(
      this.#urlOf("employees/changed", { since: LONG_AGO, type: "deleted" }),
    );
    const deleted = Object.values(bodyOf(reply, changesShape).employees);
    const isSettled = deleted.some((one) => one.id === id && one.action === "Deleted");
    return {
      pages: [page, this.#pageOf(reply, { employees: deleted }, { holds: "changes", onlyId: id })],
      isSettled,
    };
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  async #report(): Promise<ListPage<Place>> {
    const askedAt = Date.now();
    const url = this.#urlOf("reports/custom", { format: "JSON", onlyCurrent: "true" });
    const reply = await this.#http.send("POST", url, { fields: this.#fields });
    const place = { cursor: cursorOf(reply, askedAt) };
    const { employees } = bodyOf(reply, reportShape);
    const doubt = checkFields(employees, this.#added);
    const hires = employees.filter(isComing).map(({ id }) => id);
    const asked = { employees: employees.map((employee) => this.#askedOf(employee)) };
    const page = { ...this.#pageOf(reply, asked, { holds: "report", fields: this.#fields }), doubt };
    return { page, records: employees.length, place: { ...place, hires } };
  }

  /** Someone who has yet to start has a job and a manager only among the values that are dated ahead. */
  async #hire(id: string): Promise<RawPage> {
    return (await this.#employee(id, "hire")).page;
  }

  async #employee(id: string, holds: "employee" | "hire"): Promise<{ page: RawPage; employee?: Employee }> {
    const query = { fields: this.#fields.join(), onlyCurrent: String(holds === "employee") };
    const reply = await this.#http.get(this.#urlOf(`employees/${id}`, query));
    const employee = [403, 404].includes(reply.status) ? undefined : bodyOf(reply, employeeShape);
    if (employee?.id !== id) return { page: this.#pageOf(reply) };
    checkFields([employee], this.#added);
    return { page: this.#pageOf(reply, this.#askedOf(employee), { holds, fields: this.#fields }), employee };
  }

  #urlOf(path: string, query: Record<string, string>): URL {
    return new URL(`${this.#api}/${path}?${new URLSearchParams(query)}`);
  }

  #askedOf(employee: Employee): object {
    return Object.fromEntries(this.#fields.map((field) => [field, employee[field]]));
  }

  #pageOf(reply: Reply, asked?: unknown, facts?: Facts): RawPage {
    return rawPageOf(this.kind, reply, asked, facts);
  }
}

/** The url may be the company's, the API's own, or the older gateway's. */
function apiOf(url: string): string {
  const { origin, pathname } = new URL(url);
  const gateway = /^\/api\/gateway\.php\/[^/]+/.exec(pathname)?.[0];
  return `${origin}${gateway ?? "/api"}/v1`;
}

function isComing({ id, status, hireDate }: Employee): boolean {
  if (status !== "Inactive" || !ID_PATTERN.test(id)) return false;
  // By the end of a day in UTC, that day has begun everywhere.
  return (hireDate ?? "") >= new Date().toISOString().slice(0, 10);
}

/** When the request was sent, by BambooHR's clock. */
function cursorOf({ headers }: Reply, askedAt: number): string {
  const now = Date.now();
  const answeredAt = Date.parse(headers.date ?? "") || now;
  return new Date(answeredAt - (now - askedAt) - MARGIN_MS).toISOString().replace(/\.\d+/, "");
}
