import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { getSource } from "../../src/directory/tenants/sources.js";
import { fetchPull } from "../../src/ingest/runs/fetch-pull.js";
import { abandonFetch } from "../../src/ingest/runs/fetched-pages.js";
import { receiveFile } from "../../src/ingest/runs/receive.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { gatherWebhooks } from "../../src/ingest/webhooks/gather.js";
import { resolveSource, sourceSchema } from "../../src/platform/config/source.js";
import { staff } from "../connectors/hris/fake-vendor.js";
import { FAKES } from "../connectors/hris/fakes.js";
import { clientOf, fileApi } from "../support/api.js";
import { publishWebhooks } from "../support/sender.js";
import { noProgress } from "../support/tenant.js";

afterAll(() => void vi.unstubAllEnvs());
const api = await fileApi();
const { database } = api;

async function setUp(kind: keyof typeof FAKES, people = 7) {
  const hr = await new FAKES[kind]().setPeople(staff(people)).start();
  onTestFinished(() => hr.stop());
  const tenant = await api.tenant();
  const configure = async (changes = {}) => {
    const config = await resolveSource(sourceSchema.parse({ ...hr.settings(), ...changes }), ".");
    await tenant.request({ source: "hr", config });
  };
  await configure();
  const { id: sourceId } = await getSource(database, tenant.id, "hr");

  const receive = (incremental = false) =>
    receiveFile(database, undefined, {
      tenantId: tenant.id,
      actor: "t",
      source: "hr",
      dryRun: false,
      incremental,
    });
  const fetchRun = async (runId: number) => {
    await fetchPull(database, runId, noProgress).catch((error) => abandonFetch(database, runId, error));
    return runId;
  };
  const sync = async (incremental = false) => tenant.finish(await fetchRun(await receive(incremental)));
  const tell = (id: string, changes = {}) => {
    const { body, headers } = { ...hr.webhookFor(id), ...changes };
    return clientOf(api.url)("POST", `/webhooks/${tenant.name}/hr`, body, headers);
  };
  const tree = async () => (await tenant.tree()).replaceAll("#Analyst", "");
  const count = async (table: string) =>
    (await database.query(`select from ${table} where source_id = $1`, [sourceId])).rowCount;
  return { hr, tenant, sourceId, configure, receive, fetchRun, sync, tell, tree, count };
}

describe.each(Object.keys(FAKES) as (keyof typeof FAKES)[])("%s", (kind) => {
  test("a test, a full sync, webhooks, changes and a replay need no mapping", async () => {
    const { hr, tenant, sync, tell, tree, count } = await setUp(kind);
    const { body: probe } = await (await api.client(tenant))("POST", "/api/v1/sources/hr/test");
    expect(probe.people).toHaveLength(5);
    expect(probe.people[1]).toMatchObject({ id: "2", name: "Ana Ruiz2", manager: "1", status: "active" });
    expect(await tenant.select("select from payloads where tenant_id = $1")).toEqual([]);

    const first = await sync();
    expect(await tree()).toBe("1 2>1 3>1 4>1 5>1 6>1 7>2");
    expect((await tell("7", { headers: {} })).status).toBe(401);
    expect(await count("webhooks")).toBe(0);

    hr.put({ id: "8", manager: "9" });
    hr.put({ id: "9", manager: "3" });
    hr.put({ id: "7", manager: "3" });
    hr.put({ id: "6", terminated: true });
    hr.remove("5");
    for (const id of ["8", "7", "7", "6", "5", "9", "404"]) expect((await tell(id)).status).toBe(200);
    expect(await publishWebhooks(tenant)).toHaveLength(1);
    expect(await tree()).toBe("1 2>1 3>1 4>1 7>3 8>9 9>3");
    expect(await tenant.select("select from persons where tenant_id = $1 and worker_id = '404'")).toEqual([]);

    hr.put({ id: "4", manager: "2" });
    expect((await sync(true)).counts).toMatchObject({ added: 0, changed: 1, removed: 0 });
    await tenant.replay(first);
    expect((await sync()).counts).toMatchObject({ added: 0, changed: 0, removed: 0 });
    expect([await tree(), await tenant.errors()]).toEqual(["1 2>1 3>1 4>2 7>3 8>9 9>3", []]);
    await tenant.expectSound();
  });
});

test("a full sync that was fetched before a webhook does not undo it", async () => {
  const { hr, tenant, sync, receive, fetchRun, tell, tree } = await setUp("bamboohr", 4);
  await sync();
  const slow = await fetchRun(await receive());
  hr.put({ id: "3", manager: "2" });
  hr.put({ id: "4", terminated: true });
  hr.put({ id: "5", manager: "1" });
  for (const id of ["3", "4", "5"]) await tell(id);
  await publishWebhooks(tenant);

  await tenant.finish(slow);
  expect(await tree()).toBe("1 2>1 3>2 5>1");
});

test("the cues of an outage wait, and go with the next webhook", async () => {
  const { hr, tenant, sourceId, sync, fetchRun, tell, tree } = await setUp("bamboohr", 4);
  await sync();
  hr.put({ id: "3", manager: "2" });
  hr.isDown = true;
  await tell("3");
  await fetchRun((await gatherWebhooks(database, sourceId)) as number);
  expect(await gatherWebhooks(database, sourceId)).toBeNull();

  hr.isDown = false;
  hr.put({ id: "4", manager: "2" });
  await tell("4");
  await publishWebhooks(tenant);
  expect(await tree()).toBe("1 2>1 3>2 4>2");
});

test("refused credentials are tried once, however many webhooks come, until they are mended", async () => {
  const { hr, tenant, sourceId, configure, sync, fetchRun, tell, tree } = await setUp("bamboohr", 3);
  await sync();
  await configure({ apiKey: "wrong" });
  hr.put({ id: "3", manager: "2" });
  hr.calls = [];
  await tell("3");
  const runId = await fetchRun((await gatherWebhooks(database, sourceId)) as number);
  await tell("2");

  expect([await gatherWebhooks(database, sourceId), hr.calls.length]).toEqual([null, 1]);
  expect((await getRun(database, runId)).error).toContain("Check the credentials");
  expect(await (await api.client(tenant))("POST", "/api/v1/sources/hr/test")).toMatchObject({
    status: 422,
    body: { detail: expect.stringContaining("answered 401") },
  });
  await configure();
  await publishWebhooks(tenant);
  expect(await tree()).toBe("1 2>1 3>2");
});

test("syncs at once share Gusto's one refresh token, and a stranger's webhook stores nothing", async () => {
  const { hr, configure, receive, tell, count } = await setUp("gusto");
  await configure({ webhookSecret: undefined });
  expect([(await tell("1")).status, await count("vaults")]).toEqual([401, 0]);

  const runs = await Promise.all([receive(), receive(), receive()]);
  await Promise.all(runs.map((runId) => fetchPull(database, runId, noProgress)));

  expect(hr.calls.filter(({ body }) => body.includes('"refresh_token"'))).toHaveLength(1);
});

test("a tick that reads everyone and is held takes the place of the last such", async () => {
  const { hr, tenant, sync, receive, fetchRun } = await setUp("workday", 12);
  await sync();
  for (const id of [3, 4, 5, 6, 7, 8, 9, 10, 11]) {
    hr.put({ id: String(id), terminated: true });
    if (id < 10) continue;
    const runId = await receive(true);
    await database.query("update runs set trigger = 'schedule' where id = $1", [runId]);
    await tenant.finish(await fetchRun(runId));
  }

  const runs = await tenant.select(
    "select status from runs where tenant_id = $1 and trigger = 'schedule' order by id",
  );
  expect(runs).toEqual([{ status: "superseded" }, { status: "held" }]);
  expect(await tenant.findings()).toMatchObject([{ code: "churn_spike" }]);
});
