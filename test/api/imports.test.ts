import { afterAll, describe, expect, test, vi } from "vitest";
import { getSource } from "../../src/directory/tenants/sources.js";
import { KEPT } from "../../src/platform/config/kept-secrets.js";
import { withSecrets } from "../../src/platform/config/secrets.js";
import { fileApi } from "../support/api.js";
import { readAll } from "./pages.js";

afterAll(() => vi.unstubAllEnvs());
const api = await fileApi();

const FILE = "id,manager,Tribe\n1,,Board\n2,1,Sales\n3,1,Sales\n";
const BY_TRIBE = { columns: { department: "Tribe" } };

async function setUp() {
  const tenant = await api.tenant();
  const client = await api.client(tenant);
  const post = async (path: string, body?: unknown) => (await client("POST", `/api/v1${path}`, body)).body;
  const get = async (path: string) => (await client("GET", `/api/v1${path}`)).body;
  const draft = async () => (await post("/sources/hr/uploads?dryRun=true", FILE)).runId;
  const stored = async (name = "hr") => (await getSource(api.database, tenant.id, name)).config;
  return { tenant, client, post, get, draft, stored };
}

describe("an import", () => {
  test("stores its file once, and the source keeps its reading only once it is published", async () => {
    const { tenant, post, get, draft } = await setUp();

    const tried = await post(`/runs/${await draft()}/import`, { reading: BY_TRIBE, dryRun: true });
    expect(await get("/sources/hr/mapping")).toEqual({ mapping: {}, isPinned: false });
    await post(`/runs/${tried.runId}/import`, {});

    expect(await tenant.select("select from payloads where tenant_id = $1")).toHaveLength(1);
    await post("/sources/hr/uploads", FILE.replace("3,1,Sales", "3,1,Supply"));
    expect((await tenant.exported()).map(({ department }) => department)).toEqual([
      "Board",
      "Sales",
      "Supply",
    ]);
    await tenant.expectSound();
  });

  test("has its reason in the audit trail", async () => {
    const { post, get, draft } = await setUp();

    await post(`/runs/${await draft()}/import`, { reason: "New starters" });

    expect((await get("/audit")).items).toMatchObject([{ action: "sync", reason: "New starters" }, {}]);
  });

  test("leaves an admin's rules as they are, and takes none from an operator", async () => {
    const { tenant, client, post, get, draft } = await setUp();
    await tenant.request({
      source: "hr",
      config: { kind: "csv", mapping: { extraRoots: "attach", dateOrder: "dmy" } },
    });
    const id = await draft();

    expect((await client("POST", `/api/v1/runs/${id}/import`, { reading: { root: "2" } })).status).toBe(400);
    await post(`/runs/${id}/import`, { reading: BY_TRIBE });

    expect((await get("/sources/hr/mapping")).mapping).toMatchObject({
      extraRoots: "attach",
      dateOrder: "dmy",
      ...BY_TRIBE,
    });
  });

  test("that a newer file has overtaken changes nothing", async () => {
    const { tenant, post, draft } = await setUp();
    const id = await draft();
    await post("/sources/hr/uploads", "id,manager\n1,\n2,1\n");

    expect((await post(`/runs/${id}/import`, {})).notes[0]).toContain("A newer complete file");
    expect(await tenant.tree()).toBe("1 2>1");
  });

  test("shows a few values of each column from the top of the file, or why it cannot", async () => {
    const { tenant, client, get, draft } = await setUp();
    const rows = Array.from({ length: 100_000 }, (_, index) => `${index + 4},1,Sales\n`).join("");
    const failed = async (file: string) => {
      expect((await client("POST", "/api/v1/sources/hr/uploads?dryRun=true", file)).status).toBe(422);
      return `r_${(await tenant.select("select max(id) as id from runs where tenant_id = $1"))[0].id}`;
    };

    expect((await get(`/runs/${await draft()}/sample`)).columns.at(-1)).toEqual({
      header: "Tribe",
      values: ["Board", "Sales"],
    });
    expect((await get(`/runs/${await failed(`${FILE}${rows}9,"1`)}/sample`)).columns).toHaveLength(3);
    expect((await get(`/runs/${await failed("id,manager\n")}/sample`)).error).toContain("no rows below it");
  });
});

describe("a run in parts", () => {
  test("lists the same changes once it is published as its dry run did", async () => {
    const { tenant, client, get } = await setUp();
    await tenant.sync("A B>A C>A D>A#Buyer E>A F>E");
    const next = "A B>C C>A D>A#Lead F>E G>A H>G";
    const changesOf = async ({ runId }: { runId?: string }) => {
      const changes = await readAll(client, `/api/v1/runs/${runId}/changes?limit=2`);
      return changes
        .map(({ kind, workerId, manager, fields }) => JSON.stringify([kind, workerId, manager, fields]))
        .sort();
    };

    const dry = await tenant.sync(next, { dryRun: true });
    const published = await tenant.sync(next);

    expect((await get(`/runs/${dry.runId}/summary`)).summary.changes).toEqual({
      joiners: 2,
      movers: 1,
      updated: 1,
      leavers: 1,
    });
    expect(await changesOf(published)).toEqual(await changesOf(dry));
    expect((await get(`/runs/${dry.runId}/changes?kind=leavers`)).items).toMatchObject([{ workerId: "E" }]);
  });

  test("is answered at once for a client that prefers so", async () => {
    const { client, get } = await setUp();

    const { status, body } = await client("POST", "/api/v1/sources/hr/uploads", FILE, {
      prefer: "respond-async",
    });

    expect(status).toBe(202);
    await expect
      .poll(async () => (await get(`/runs/${body.runId}/summary`)).status, { timeout: 60_000 })
      .toBe("published");
  });
});

describe("a source's settings", () => {
  const config = { kind: "bamboohr", url: "https://acme.example", apiKey: "hush" };

  test("are read without secrets, and keep them when they are sent back", async () => {
    const { client, get, stored } = await setUp();
    await client("PUT", "/api/v1/sources/hr", { config });

    const shown = (await get("/sources/hr/config")).config;
    await client("PUT", "/api/v1/sources/hr", { config: { ...shown, fields: ["division"] } });

    expect(shown).toEqual({ ...config, apiKey: KEPT });
    expect(withSecrets(await stored())).toMatchObject({ apiKey: "hush", fields: ["division"] });
  });

  test.each([{ url: "https://elsewhere.example" }, { webhookSecret: KEPT }])(
    "keep no secret with %j",
    async (change) => {
      const { client, stored } = await setUp();
      await client("PUT", "/api/v1/sources/hr", { config });

      const reply = await client("PUT", "/api/v1/sources/hr", {
        config: { ...config, apiKey: KEPT, ...change },
      });

      expect([reply.status, withSecrets(await stored())]).toMatchObject([422, config]);
    },
  );

  test("get a webhook secret that is in no audit entry or run, and only if they are a file's", async () => {
    const { tenant, client, post, draft } = await setUp();
    await draft();
    await client("PUT", "/api/v1/sources/vendor", { config });

    const { secret } = await post("/sources/hr/webhook-secret");

    const kept = await tenant.select(
      "select request, (select json_agg(a) from audit_entries a) from runs where tenant_id = $1",
    );
    expect([secret.startsWith("whsec_"), JSON.stringify(kept).includes(secret)]).toEqual([true, false]);
    expect((await post("/sources/vendor/webhook-secret")).code).toBe("refused");
  });
});
