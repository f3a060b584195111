import type { Browser, Page } from "playwright-core";
import type { Report } from "../src/quarantine/reports/report.js";
import { launchBrowser } from "../test/support/browser/find.js";
import { PEOPLE, ROUNDS, secondsOf, type Timing, timingsView } from "./harness.js";
import { COLUMNS, generateRows, idOf, toCsv } from "./roster.js";
import { type CreateDatabase, type Orgline, withOrgline } from "./servers.js";

const FEW = 100;
/** One person in this many has a finding, and one in this many reports to the widest manager. */
const SHARE = 20;
const WIDEST = `hr:${idOf(1)}`;
const MANAGER_CELL = COLUMNS.indexOf("Manager ID");

/** A page is usable once this is on it, and nothing is still loading. */
type View = [name: string, path: (site: Site) => string, ready: string];

const VIEWS: View[] = [
  ["Overview", () => "", ".tasks a"],
  ["Quarantine", () => "/quarantine", ".picture .box"],
  ["Org chart, at the widest manager", () => `/chart?person=${WIDEST}`, "[aria-level='3']"],
  ["Person: the widest manager", () => `/person?id=${WIDEST}`, "ul.people a"],
  ["SAs, at the widest manager", () => `/accounts?member=${WIDEST}`, "ul.people a"],
  ["Roll-up of the head", () => "/rollup", "table a"],
  ["Teams", () => "/teams", "table a"],
  ["Team: a department", () => "/team?name=Finance", "ul.people a"],
  ["Roles", () => "/roles", "ul.people li"],
  ["Import", () => "/import", ".drop-zone"],
  ["Import: the dry run", ({ draft }) => `/import/${draft}`, ".changes li"],
  ["Source", () => "/sources/hr", "table a"],
  ["Runs", () => "/runs", "table a"],
  ["Run: the first load", ({ firstLoad }) => `/runs/${firstLoad}`, ".changes li"],
  ["Audit", () => "/audit?syncs=yes", ".timeline li"],
];
const HELD_RUN: View = ["Quarantine: a held run", () => "/quarantine", ".departments summary"];

export async function benchConsole(createDatabase: CreateDatabase): Promise<string[]> {
  const [fewUrl, manyUrl] = [await createDatabase("console_few"), await createDatabase("console_many")];
  const browser = await launchBrowser();
  return withOrgline(fewUrl, (few) =>
    withOrgline(manyUrl, async (many) =>
      compare(await Site.open(browser, few, FEW), await Site.open(browser, many, PEOPLE)),
    ),
  ).finally(() => browser.close());
}

async function compare(few: Site, many: Site): Promise<string[]> {
  async function inTurn(name: string, time: (site: Site) => Promise<number>): Promise<Timing[]> {
    const baseline: Timing = { work: `${name}, ${FEW}`, seconds: [] };
    const large: Timing = { work: `${name}, ${PEOPLE}`, seconds: [], goal: { baseline, ratio: 2 } };
    for (let round = 0; round < ROUNDS; round += 1) {
      baseline.seconds.push(await time(few));
      large.seconds.push(await time(many));
    }
    return [baseline, large];
  }

  const timings: Timing[] = [];
  for (const view of VIEWS) timings.push(...(await inTurn(view[0], (site) => site.timeView(view))));
  const actions = [
    ...(await inTurn("Search for a name", (site) => site.timeSearch())),
    ...(await inTurn("Preview a fix", (site) => site.timePreview())),
  ];
  for (const site of [few, many]) await site.holdRun();
  timings.push(...(await inTurn(HELD_RUN[0], (site) => site.timeView(HELD_RUN))));

  const kilobytes = [few, many].map(({ mostBytes }) => Math.round(mostBytes / 1000));
  return [
    ...timingsView([...timings, ...actions.map(({ goal, ...timing }) => timing)]),
    `The most that one page took from the API: ${kilobytes[0]} kB among ${FEW}, and ${kilobytes[1]} kB among ${PEOPLE}`,
  ];
}

/** A server with one tenant, and a browser that is signed in to it and has the console's files in its cache. */
class Site {
  firstLoad = "";
  draft = "";
  mostBytes = 0;
  readonly #rows: string[];

  private constructor(
    private readonly page: Page,
    private readonly to: Orgline,
    people: number,
  ) {
    this.#rows = troubledRows(people);
  }

  static async open(browser: Browser, to: Orgline, people: number): Promise<Site> {
    const site = new Site(await browser.newPage({ viewport: { width: 1366, height: 800 } }), to, people);
    site.page.setDefaultTimeout(120_000);
    const data = { token: to.api.token };
    await site.page.request.post(`${to.api.url}/session`, { data, headers: { "orgline-console": "1" } });

    const loaded = await site.#upload(site.#rows);
    const { held } = loaded.counts;
    if (held !== people / SHARE) throw new Error(`${held} people are held.`);
    const promoted = site.#rows.map((row, index) =>
      index % 100 === 0 ? row.replace(/,J\d+,/, ",J999,") : row,
    );
    site.firstLoad = loaded.runId ?? "";
    site.draft = (await site.#upload(promoted, "?dryRun=true")).runId ?? "";
    for (const view of VIEWS) await site.timeView(view);
    return site;
  }

  async timeView([, path, ready]: View): Promise<number> {
    const { page } = this;
    await page.goto("about:blank");
    await page.goto(new URL(`/t/bench${path(this)}`, this.to.url).href, { waitUntil: "commit" });
    const usableAt = await this.#timeWhen(ready);
    const bytes = await page.evaluate(() =>
      (performance.getEntriesByType("resource") as PerformanceResourceTiming[])
        .filter(({ name }) => name.includes("/api/"))
        .reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0),
    );
    this.mostBytes = Math.max(this.mostBytes, bytes);
    return usableAt;
  }

  async timeSearch(): Promise<number> {
    await this.timeView(["", () => "/chart", "[aria-level='2']"]);
    return secondsOf(async () => {
      await this.page.getByRole("combobox", { name: "Find someone" }).fill("priya");
      await this.#timeWhen(".suggestions li");
    });
  }

  async timePreview(): Promise<number> {
    await this.timeView(VIEWS[1] as View);
    await this.page.getByRole("button", { name: "Name their manager" }).click();
    return secondsOf(async () => {
      await this.page.getByRole("button", { name: "(the head)" }).click();
      await this.#timeWhen(".preview li");
    });
  }

  /** By a file that lacks its last 30%. */
  async holdRun(): Promise<void> {
    const { status } = await this.#upload(this.#rows.slice(0, 0.7 * this.#rows.length));
    if (status !== "held") throw new Error(`The cut file was ${status}.`);
  }

  /** Seconds since the navigation began, by the page's own clock, so that the driver's delays are left out. */
  async #timeWhen(ready: string): Promise<number> {
    const isUsable = (selector: string): number | false | null =>
      document.querySelector(selector) && !document.querySelector("[aria-busy=true]") && performance.now();
    return Number(await (await this.page.waitForFunction(isUsable, ready)).jsonValue()) / 1000;
  }

  async #upload(rows: string[], query = ""): Promise<Report> {
    const { url, token } = this.to.api;
    const request = {
      method: "POST",
      headers: { authorization: `Bearer ${token}` },
      body: toCsv(COLUMNS, rows),
    };
    const reply = await fetch(`${url}/sources/hr/uploads${query}`, request);
    if (reply.status !== 200) throw new Error(`An upload was answered with ${reply.status}.`);
    return (await reply.json()) as Report;
  }
}

/** The last rows each name a manager of their own who is not there, and those before them one manager. */
function troubledRows(people: number): string[] {
  const many = people / SHARE;
  return generateRows(people, { withFaults: false }).map((row, index) => {
    const fromEnd = people - index;
    if (fromEnd > 2 * many) return row;
    const cells = row.split(",");
    return cells.with(MANAGER_CELL, fromEnd <= many ? idOf(people + index) : idOf(1)).join(",");
  });
}
