import { afterEach, beforeEach, describe, expect, it } from "vitest";
import type { Page } from "../../../connectors/fetch.js";
import { SignatureError } from "../../../connectors/webhook.js";
import { CredentialsError, InputError, UnavailableError } from "../../../src/platform/errors.js";
import { type FakeVendor, staff } from "./fake-vendor.js";
import { FAKES } from "./fakes.js";
import { TestSource } from "./fetching.js";

const VENDORS = [
  { kind: "bamboohr", secret: "apiKey", bad: [{ employees: [{ id: ["Ana"] }] }, "employees[0].id"] },
  { kind: "gusto", secret: "clientSecret", bad: [[{ uuid: "1", jobs: "Ana" }], "[0].jobs"], pageSize: 3 },
  {
    kind: "adp",
    secret: "clientSecret",
    bad: [{ workers: [{ person: "Ana" }] }, "workers[0].associateOID"],
    pageSize: 3,
  },
  { kind: "workday", secret: "password", bad: [{ Report: "Ana" }, "Report_Entry"] },
] as const;

const SEVEN = staff(7).map(({ id }) => id);

let vendor: FakeVendor;
let source: TestSource;

function forEachVendor(kinds: string[], tests: (traits: (typeof VENDORS)[number]) => void): void {
  describe.each(VENDORS.filter(({ kind }) => kinds.includes(kind)))("$kind", (traits) => {
    beforeEach(async () => {
      vendor = await new FAKES[traits.kind]().setPeople(staff(7)).start();
      source = new TestSource(vendor);
      if ("pageSize" in traits) source.settings.pageSize = traits.pageSize;
    });
    afterEach(() => vendor.stop());
    tests(traits);
  });
}

function listCalls(): number {
  return vendor.calls.filter((call) => vendor.isList(call)).length;
}

/** Runs before the second page is answered. */
function midway(change: () => void): void {
  vendor.intercept = (call) => void (vendor.isList(call) && listCalls() === 2 && change());
}

forEachVendor(["bamboohr", "gusto", "adp", "workday"], ({ kind, secret, bad: [badBody, badField] }) => {
  it("maps everyone by the preset alone, and stores no secret", async () => {
    vendor.put({ id: "5", email: undefined, lastDay: "2070-06-30" });
    vendor.put({ id: "6", terminated: true, lastDay: "2024-02-27" });
    const { records, layout, pages, hasEveryone, doubts } = await source.sync();
    expect({ hasEveryone, doubts }).toEqual({ hasEveryone: true, doubts: [] });
    expect(layout).toMatchObject({ preset: kind, managerBy: "id", notes: [] });
    expect(Object.keys(layout.columns).join()).not.toMatch(/positionId|effectiveDate/);
    expect(records.map(({ manager }) => manager)).toEqual([undefined, "1", "1", "1", "1", "1", "2"]);
    expect(records[6]).toMatchObject({ ...staff(7)[6], status: "active" });
    expect([records[6]?.terminationDate, records[6]?.faults, records[4]?.email]).toEqual(
      Array(3).fill(undefined),
    );
    expect(records[4]).toMatchObject({ status: "active", terminationDate: "2070-06-30" });
    expect(records[5]).toMatchObject({ status: "terminated", terminationDate: "2024-02-27" });
    expect(pages.map(({ bytes, bookmark }) => bytes + JSON.stringify(bookmark)).join()).not.toMatch(
      /s3cret|127\.0/,
    );
  });

  it("empties the fields of someone who is named", async () => {
    vendor.put({ id: "7", lastDay: "2070-06-30" });
    const before = await source.sync();
    vendor.put({ id: "7", manager: undefined, department: undefined, email: undefined, lastDay: undefined });
    const { records, layout } = await source.sync({ wanted: ["7"] });
    const { manager, department, email, terminationDate, title } = records.at(-1) ?? {};
    expect([title, manager ?? department ?? email ?? terminationDate]).toEqual(["Analyst", undefined]);
    expect(layout).toMatchObject({ columns: before.layout.columns, managerBy: "id" });
  });

  it("lets a mapping override the preset", async () => {
    const { columns } = (await source.sync()).layout;
    source.mapping = {
      columns: { sa: columns.department, title: null },
      statuses: { active: "on_leave", 1: "on_leave" },
    };
    const [first] = (await source.sync()).records;
    expect([first?.sa, first?.title, first?.status]).toEqual(["Finance", undefined, "on_leave"]);
  });

  it("reads everyone for changes with no cursor, or with one that is not known", async () => {
    for (const cursor of [undefined, "long ago"]) {
      expect(await source.sync({ wanted: "changes", cursor })).toMatchObject({
        ids: SEVEN,
        hasEveryone: true,
      });
    }
  });

  it("fails once on wrong credentials", async () => {
    source.settings[secret] = "wr0ng";
    const error = await source.sync().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CredentialsError);
    expect(error.message).toMatch(/answered 401.*Check the credentials/);
    expect(vendor.calls).toHaveLength(1);
  });

  it("takes a 403 for a refusal, and nobody for a leaver", async () => {
    await source.sync();
    vendor.intercept = () => ({ status: 403 });
    await expect(source.sync({ wanted: ["7"] })).rejects.toThrow(CredentialsError);
  });

  it("fails for good on HTML, a reply of the wrong shape, or a list of nobody", async () => {
    const failure = async (): Promise<string> => {
      const error = await source.fetch().catch((thrown) => thrown);
      expect(error.constructor).toBe(InputError);
      return error.message;
    };
    vendor.trouble("html");
    expect(await failure()).toContain("answered 200, but not with JSON");
    vendor.setPeople([]);
    expect(await failure()).toContain("lists nobody");
    vendor.intercept = (call) => (vendor.isList(call) ? { body: badBody } : undefined);
    const message = await failure();
    expect(message).toContain(`the field ${badField} is missing or is not`);
    expect(message).not.toContain("Ana");
  });

  it("leaves an outage to be retried, after the wait that is asked for", async () => {
    vendor.isDown = true;
    await expect(source.sync()).rejects.toThrow(UnavailableError);
    vendor.isDown = false;
    vendor.calls = [];
    vendor.intercept = (call) =>
      vendor.isList(call) ? { status: 429, headers: { "retry-after": "90" } } : undefined;
    await expect(source.sync()).rejects.toMatchObject({ retryAfterMs: 90_000 });
    expect(listCalls()).toBe(1);
  });

  it("reaches no private address when it may not", async () => {
    await expect(source.sync({ publicOnly: true })).rejects.toThrow("not a public address");
    expect(vendor.calls).toEqual([]);
  });

  it("takes only its own webhooks", async () => {
    await source.sync();
    const webhook = vendor.webhookFor("7");
    expect((await source.cue(webhook))?.wanted).toEqual(kind === "workday" ? "everyone" : ["7"]);
    await expect(source.cue({ ...webhook, headers: {} })).rejects.toThrow(SignatureError);
    for (const other of kind === "adp" ? ["other"] : ["other", undefined]) {
      source.settings[kind === "adp" ? "clientSecret" : "webhookSecret"] = other;
      await expect(source.cue(webhook)).rejects.toThrow(SignatureError);
    }
  });
});

forEachVendor(["bamboohr", "gusto"], () => {
  it("refuses a webhook whose body was altered", async () => {
    const { headers, body } = vendor.webhookFor("7");
    await expect(source.cue({ headers, body: `${body} ` })).rejects.toThrow(SignatureError);
  });

  it("gives a deletion even when so many have changed that everyone is read", async () => {
    source.settings = {};
    const { cursor } = await source.sync();
    for (const person of staff(150)) vendor.put(person);
    vendor.remove("7");
    const { records, hasEveryone } = await source.sync({ wanted: "changes", cursor });
    expect([records.length, hasEveryone]).toEqual([150, true]);
    expect(records).toContainEqual({ id: "7", status: "terminated" });
  });
});

forEachVendor(["bamboohr", "gusto", "adp"], () => {
  it("reads one person alone, with their manager by id, even before any sync", async () => {
    const { records, layout, hasEveryone, cursor } = await source.sync({ wanted: ["7"] });
    expect(records).toMatchObject([staff(7)[6]]);
    expect([layout.referenceField, hasEveryone, cursor, listCalls()]).toEqual(["id", false, undefined, 0]);
  });

  it("makes a leaver of someone deleted, and of nobody else who was", async () => {
    await source.sync();
    vendor.remove("6");
    vendor.remove("7");
    const { rows } = await source.sync({ wanted: ["7"] });
    expect(rows).toMatchObject([
      { line: 1, record: { id: "7", status: "terminated" }, stated: ["id", "status"] },
    ]);
  });

  it.each([403, 404])("reads everyone instead of trusting a bare %d for one person", async (status) => {
    vendor.intercept = ({ path }) => (path.endsWith("/7") ? { status } : undefined);
    const { records } = await source.sync({ wanted: ["7"] });
    expect(records.map((record) => record.status)).toEqual(Array(7).fill("active"));
  });

  it("puts no odd id in a path", async () => {
    expect((await source.sync({ wanted: ["../../elsewhere?"] })).ids).toEqual(SEVEN);
    expect(vendor.calls.filter(({ path }) => path.includes("elsewhere"))).toEqual([]);
  });

  it("reads only those who have changed since the cursor, even during the full fetch", async () => {
    const pages = await source.fetch({}, [], 1);
    vendor.put({ id: "2", title: "Lead" });
    const { cursor } = await source.sync({}, pages);
    vendor.put({ id: "8", manager: "2" });
    vendor.remove("7");
    const changes = await source.sync({ wanted: "changes", cursor });
    expect(changes).toMatchObject({ hasEveryone: false, cursor: expect.any(String) });
    expect(changes.records.toSorted((a, b) => Number(a.id) - Number(b.id))).toMatchObject([
      { id: "2", title: "Lead" },
      { id: "7", status: "terminated" },
      { id: "8", manager: "2" },
    ]);
  });

  it("gives nobody when nothing has changed", async () => {
    const { cursor } = await source.sync();
    expect(await source.sync({ wanted: "changes", cursor })).toMatchObject({
      ids: [],
      cursor: expect.any(String),
    });
  });

  it("goes on with the changes after each page, and reads nobody twice", async () => {
    const { cursor } = await source.sync();
    for (const id of ["2", "3"]) vendor.put({ id, title: "Lead" });
    const pages: Page[] = [];
    while (pages.length < 9 && !pages.at(-1)?.end) {
      await source.fetch({ wanted: "changes", cursor }, pages, pages.length + 1);
    }
    expect(pages.length).toBeLessThan(9);
    expect((await source.sync({ wanted: "changes" }, pages)).ids).toEqual(["2", "3"]);
    expect(vendor.calls.filter(({ path }) => /\/\d$/.test(path))).toHaveLength(2);
  });
});

forEachVendor(["gusto", "adp"], () => {
  it("resumes after a failure in mid-fetch, and asks for no stored page again", async () => {
    await source.sync();
    const needed = listCalls();
    const pages: Page[] = [];
    vendor.trouble("fail", { after: 2 });
    await expect(source.fetch({}, pages)).rejects.toThrow(UnavailableError);
    expect(pages).toHaveLength(2);
    expect(await source.sync({}, pages)).toMatchObject({ ids: SEVEN, hasEveryone: true });
    expect(listCalls()).toBe(2 * needed + 1);
  });

  it.each(["throttle", "repeat"] as const)("mends a %s in mid-fetch", async (trouble) => {
    vendor.trouble(trouble, { after: 1 });
    expect(await source.sync()).toMatchObject({ ids: SEVEN, hasEveryone: true, doubts: [] });
  });

  it("gives up in doubt on a page that is repeated for ever", async () => {
    vendor.trouble("repeat", { after: 1, times: 50 });
    const doubts = [expect.stringContaining("nobody is removed for being absent")];
    expect(await source.sync()).toMatchObject({ ids: ["1", "2", "3"], hasEveryone: false, doubts });
    expect(listCalls()).toBe(3);
  });

  it.each<[string, () => void]>([
    ["a deletion", () => vendor.remove("2")],
    ["a deletion and a hire", () => [vendor.remove("2"), vendor.put({ id: "8" })]],
    ["a move to the front", () => vendor.setPeople([...staff(7).slice(6), ...staff(6)])],
  ])("doubts a list that %s has shifted, and keeps the old cursor", async (_, change) => {
    midway(change);
    const { hasEveryone, doubts, cursor } = await source.sync();
    expect([hasEveryone, doubts.length, cursor]).toEqual([false, 1, undefined]);
  });

  it("renews a token that expires in mid-fetch, and only once if that is refused too", async () => {
    const isRenewal = ({ path, body }: { path: string; body: string }): boolean =>
      path.endsWith("/token") && !body.includes("system_access");
    vendor.intercept = (call) => (vendor.isList(call) && listCalls() === 2 ? { status: 401 } : undefined);
    expect((await source.sync()).hasEveryone).toBe(true);
    expect(vendor.calls.filter(isRenewal)).toHaveLength(2);
    vendor.calls = [];
    vendor.intercept = (call) => (vendor.isList(call) ? { status: 401 } : undefined);
    await expect(source.sync()).rejects.toThrow(CredentialsError);
    expect(listCalls()).toBe(2);
  });
});
