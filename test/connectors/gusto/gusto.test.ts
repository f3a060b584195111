import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { SignatureError } from "../../../connectors/webhook.js";
import { CredentialsError } from "../../../src/platform/errors.js";
import { staff, WEBHOOK_SECRET, type Webhook } from "../hris/fake-vendor.js";
import { TestSource } from "../hris/fetching.js";
import { COMPANY, FakeGusto } from "./fake-gusto.js";

let vendor: FakeGusto;
let source: TestSource;
beforeEach(async () => {
  vendor = await new FakeGusto().setPeople(staff(3)).start();
  source = new TestSource(vendor);
});
afterEach(() => vendor.stop());

async function syncOnExpiredToken(): Promise<void> {
  vendor.accessTokens.clear();
  expect((await source.sync()).ids).toHaveLength(3);
}

describe("the refresh token", () => {
  it("is renewed once for fetches that run together", async () => {
    await Promise.all([source.sync(), source.sync(), source.sync()]);
    await Promise.all([syncOnExpiredToken(), syncOnExpiredToken(), syncOnExpiredToken()]);
    expect([...vendor.refreshTokens]).toEqual(["s3cret-refresh-2"]);
  });

  it("survives a crash before the new one is kept, and one just after", async () => {
    await source.sync();
    source.vault.beforeCommit = () => {
      throw new Error("crash");
    };
    await expect(syncOnExpiredToken()).rejects.toThrow("crash");
    const controller = new AbortController();
    source.vault.beforeCommit = () => controller.abort(new Error("crash"));
    await expect(source.sync({ signal: controller.signal })).rejects.toThrow("crash");
    await syncOnExpiredToken();
    await syncOnExpiredToken();
  });

  it("gives way to a new one of the user's, but not to one that is wrong or spent", async () => {
    await source.sync();
    source.settings = { refreshToken: "wrong" };
    await expect(source.sync()).rejects.toThrow(CredentialsError);
    source.settings = {};
    await syncOnExpiredToken();

    vendor.refreshTokens.clear();
    vendor.refreshTokens.add("given-anew");
    source.settings = { refreshToken: "given-anew" };
    await source.sync();
    expect(vendor.refreshTokens.has("given-anew")).toBe(false);
    source.settings = {};
    await syncOnExpiredToken();
  });

  it("is never sent to another server", async () => {
    await source.sync();
    const other = await new FakeGusto().start();
    source.settings = { url: other.url, refreshToken: "s3cret-refresh-0" };
    await source.fetch({ wanted: ["1"] }).finally(() => other.stop());
    expect(other.calls[0]?.body).toContain('"s3cret-refresh-0"');
  });
});

describe("changes", () => {
  it("are not read twice", async () => {
    vendor.put({ id: "1" });
    const full = await source.sync();
    vendor.put({ id: "2" });
    const { ids, cursor } = await source.sync({ wanted: "changes", cursor: full.cursor });
    expect([ids, (await source.sync({ wanted: "changes", cursor })).ids]).toEqual([["2"], []]);
  });

  it("come to everyone after 30 days, but not merely because the last event is that old", async () => {
    const daysAgo = (days: number): number => Math.floor(Date.now() / 1000) - days * 86_400;
    vendor.put({ id: "2" });
    const idsAfter = async (cursor: string) => (await source.sync({ wanted: "changes", cursor })).ids;
    expect(await idsAfter(`${COMPANY} ${daysAgo(30)}`)).toHaveLength(3);
    expect(await idsAfter(`${COMPANY} ${daysAgo(1)} aged-out ${daysAgo(31)}`)).toEqual(["2"]);
  });

  it("come to everyone for an application that may not read events", async () => {
    const { cursor } = await source.sync();
    vendor.offersEvents = false;
    expect(await source.sync({ wanted: "changes", cursor })).toMatchObject({
      hasEveryone: true,
      cursor: undefined,
    });
  });
});

it("goes by the primary job and the last termination of this spell", async () => {
  const jobs = [
    { primary: false, title: "Driver", hire_date: "2019-01-01" },
    { primary: true, title: "Buyer", hire_date: "2023-05-01" },
  ];
  const endsOn = (...days: string[]): object[] => days.map((effective_date) => ({ effective_date }));
  vendor.put({ id: "1", raw: { jobs, hired_at: "2019-01-01", terminations: endsOn("2020-12-31") } });
  vendor.put({ id: "2", raw: { jobs, terminations: endsOn("2070-01-31", "2020-12-31") } });
  vendor.put({ id: "3", raw: { jobs: undefined, terminations: undefined, onboarded: false } });
  const { records } = await source.sync();
  expect(records.map((one) => [one.title, one.status, one.hireDate, one.terminationDate])).toEqual([
    ["Buyer", "active", "2023-05-01", undefined],
    ["Buyer", "active", "2023-05-01", "2070-01-31"],
    [undefined, "pending", undefined, undefined],
  ]);
});

it("doubts a list with no total", async () => {
  vendor.intercept = (call) => (vendor.isList(call) ? { body: [{ uuid: "1" }] } : undefined);
  expect((await source.sync()).doubts).toEqual([expect.stringContaining("gave no total")]);
});

describe("webhooks", () => {
  const handshake = (verification_token: string): Webhook => ({
    headers: {},
    body: JSON.stringify({ verification_token }),
  });
  const minutesOn = (minutes: number): Date => new Date(Date.now() + minutes * 60_000);

  it("are checked against a known signature", async () => {
    const headers = {
      "x-gusto-signature": "97b4f11584439784b801821ece72af4e29c19573aacf94bcc0533c09086b3643",
    };
    expect(await source.cue({ headers, body: '{"ok":true}' })).toEqual({ wanted: "everyone" });
  });

  it("ignore other companies, and events that are not of employees", async () => {
    await source.sync();
    const event = JSON.parse(vendor.webhookFor("2").body);
    for (const other of [{ resource_uuid: "another" }, { event_type: "payroll.paid" }]) {
      expect(await source.cue(vendor.sign({ ...event, ...other }))).toEqual({ wanted: [] });
    }
  });

  it("take a verification token only once Gusto has confirmed it", async () => {
    source.settings = { webhookSecret: undefined };
    await source.sync();
    await expect(source.cue(handshake("forged"))).rejects.toThrow(SignatureError);
    expect(await source.cue(handshake(WEBHOOK_SECRET), minutesOn(1))).toEqual({ wanted: [] });
    expect(vendor.subscription.status).toBe("verified");
    await expect(source.cue(handshake("forged"), minutesOn(2))).rejects.toThrow(SignatureError);
    expect(source.vault.kept).not.toContain("forged");
    expect(await source.cue(vendor.webhookFor("2"))).toEqual({ wanted: ["2"] });
  });

  it("let no flood of handshakes through to Gusto", async () => {
    source.settings = { webhookSecret: undefined };
    await Promise.allSettled(["a", "b", "c"].map((token) => source.cue(handshake(token))));
    expect(vendor.calls.filter(({ method }) => method === "PUT")).toHaveLength(1);
  });
});
