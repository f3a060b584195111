import { afterAll, expect, test, vi } from "vitest";
import { readAlerts } from "../../../src/outbound/alerts/log.js";
import { raiseAlertsIfFree } from "../../../src/outbound/alerts/raise.js";
import { fileApi } from "../../support/api.js";
import { listTenantsWithNews } from "../../support/outbox.js";
import { changed, companyOf, fileOf, idOf, personOf, staffOf, update } from "./company.js";

afterAll(() => void vi.unstubAllEnvs());

const api = await fileApi();
const PEOPLE = companyOf(40);
const HALF = PEOPLE.slice(0, 20);

async function setUp() {
  const tenant = await api.tenant(fileOf(PEOPLE));
  const client = await api.client(tenant, "viewer");
  let position = 0;

  /** The same in the overview, the list of sources and the metrics. */
  async function blockage() {
    const [source] = (await client("GET", "/api/v1/sources")).body.items;
    expect((await client("GET", "/api/v1/overview")).body.sources).toEqual([source]);
    const gauge = `orgline_source_blocked{tenant="${tenant.name}",source="hr"} ${source.blocked ? 1 : 0}`;
    expect((await client("GET", "/metrics")).body).toContain(gauge);
    return source.blocked ? `${source.blocked.status} ${source.blocked.finding}` : source.health;
  }
  async function alerts() {
    if ((await listTenantsWithNews(api.database)).includes(tenant.id))
      await raiseAlertsIfFree(api.database, tenant.id);
    const news = await readAlerts(api.database, tenant.id, position, 100);
    position += news.length;
    return news;
  }
  async function passDay() {
    await tenant.select(
      "update findings set opened_at = opened_at - interval '25 hours' where tenant_id = $1",
    );
    await tenant.select(
      `update source_alerts set blocked_told_at = blocked_told_at - interval '25 hours'
       where source_id in (select id from sources where tenant_id = $1)`,
    );
  }
  return { tenant, blockage, alerts, passDay, types: async () => (await alerts()).map(({ type }) => type) };
}

test("a source whose half file was rejected is blocked, and alerts daily, until it publishes again", async () => {
  const { tenant, blockage, alerts, types, passDay } = await setUp();
  await tenant.sync(fileOf(HALF));
  expect([await blockage(), await types()]).toEqual(["held f_1", ["run.held"]]);
  await tenant.decide("f_1", { kind: "reject" });
  expect([await blockage(), await types()]).toEqual(["rejected f_1", ["source.blocked"]]);

  const later = await tenant.sync(fileOf([...HALF, personOf(40)]));
  expect([later.status, await blockage(), await types()]).toEqual(["held", "rejected f_1", []]);

  await passDay();
  vi.stubEnv("ORGLINE_PUBLIC_URL", "https://orgline.example");
  const [{ data }] = await alerts().finally(() => vi.stubEnv("ORGLINE_PUBLIC_URL", ""));
  expect(data).toMatchObject({
    run: later.runId,
    link: `https://orgline.example/t/${tenant.name}/quarantine/f_1`,
  });
  expect(data.remedy).toContain("quarantine resolve f_1 --approve");

  await tenant.decide("f_1", { kind: "approve" });
  await passDay();
  expect([await blockage(), await types(), (await tenant.members()).length]).toEqual(["healthy", [], 21]);
});

test("a held run that nobody decides is told of again each day", async () => {
  const { tenant, types, passDay } = await setUp();
  await tenant.sync(fileOf(HALF));
  await types();

  for (const _ of ["Tuesday", "Wednesday"]) {
    await passDay();
    expect([await types(), await types()]).toEqual([["source.blocked"], []]);
  }
});

test("small changes that publish beside a held or rejected file do not end the block", async () => {
  const { tenant, blockage } = await setUp();
  await tenant.sync(fileOf(HALF));

  await update(tenant, [idOf(3)], { title: "Clerk" });
  expect(await blockage()).toBe("held f_1");
  await tenant.decide("f_1", { kind: "reject" });
  await update(tenant, [idOf(4)], { title: "Clerk" });
  expect(await blockage()).toBe("rejected f_1");

  await tenant.sync(fileOf(changed(PEOPLE, [idOf(3)], { title: "Clerk" })));
  expect(await blockage()).toBe("healthy");
});

test("after a rejected incremental run, any sync that publishes ends it", async () => {
  const { tenant, blockage } = await setUp();
  await update(tenant, staffOf(PEOPLE, 15), { department: "Archive" });
  await tenant.decide("f_1", { kind: "reject" });
  expect(await blockage()).toBe("rejected f_1");

  await update(tenant, [idOf(3)], { title: "Clerk" });

  expect(await blockage()).toBe("healthy");
});
