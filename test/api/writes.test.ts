import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import type { Role } from "../../src/api/tokens/roles.js";
import { createToken } from "../../src/api/tokens/tokens.js";
import { listAudit } from "../../src/directory/audit-trail.js";
import { loadSettings } from "../../src/directory/tenants/settings.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { type Client, fileApi } from "../support/api.js";
import type { Feed, TestTenant } from "../support/tenant.js";

const api = await fileApi();
const reason = "Confirmed by HR";
const ROSTER = "Employee ID,Manager ID\nA,\nB,A\nC,B\n";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function clientOf(tenant: TestTenant, role: Role = "admin", url = api.url): Promise<Client> {
  const send = await api.client(tenant, role, url);
  return (method, path, ...rest) => send(method, `/api/v1${path}`, ...rest);
}

async function setUp(...feeds: Feed[]): Promise<{ tenant: TestTenant; send: Client }> {
  const tenant = await api.tenant(...feeds);
  return { tenant, send: await clientOf(tenant) };
}

async function scratchFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "orgline-writes-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

describe("uploads", () => {
  test.each(["text/csv", "text/plain", "application/json", "application/x-www-form-urlencoded", undefined])(
    "publishes a file sent as %s",
    async (type) => {
      const { tenant, send } = await setUp();
      const headers = type ? { "content-type": type } : {};

      const { status, body } = await send("POST", "/sources/hr/uploads", Buffer.from(ROSTER), headers);

      expect(status).toBe(200);
      expect(body).toMatchObject({ status: "published", rows: 3, counts: { published: 3, added: 3 } });
      expect(await tenant.tree()).toBe("A B>A C>B");
    },
  );

  test("takes the options of a sync", async () => {
    const { tenant, send } = await setUp();
    const upload = (query: string, csv: string) => send("POST", `/sources/hr/uploads?${query}`, csv);

    const dry = await upload("dryRun=true", ROSTER);
    expect(dry.body).toMatchObject({ status: "dry_run", counts: { added: 3 } });
    expect(await tenant.tree()).toBe("");

    await upload("dryRun=false&effective=2024-01-01", ROSTER);
    await upload("incremental=true&effective=2024-06-01&fileName=june.csv", "Employee ID,Manager ID\nD,A\n");

    expect(await tenant.treesOn("2024-02-01", "2024-07-01")).toEqual(["A B>A C>B", "A B>A C>B D>A"]);
    expect(await tenant.select("select name from payloads where tenant_id = $1 order by id")).toEqual(
      ["upload", "upload", "june.csv"].map((name) => ({ name })),
    );
  });

  test("answers a slow run with its address, and outlives its failure", async () => {
    let fail = (_error: Error): void => {};
    const url = await api.serve({
      execute: () =>
        new Promise((_resolve, reject) => {
          fail = reject;
        }),
    });
    const tenant = await api.tenant();
    const send = await clientOf(tenant, "operator", url);
    const wait = globalThis.setTimeout;
    const hurried = (work: () => void, ms?: number, ...rest: []) =>
      wait(work, ms === 30_000 ? 1 : ms, ...rest);
    vi.spyOn(globalThis, "setTimeout").mockImplementation(hurried as typeof setTimeout);

    const { status, headers, body } = await send("POST", "/sources/hr/uploads", ROSTER);
    fail(new Error("too late"));

    const [run] = await tenant.select("select id from runs where tenant_id = $1");
    expect([status, body]).toEqual([202, { runId: `r_${run?.id}` }]);
    expect(headers.get("location")).toBe(`/api/v1/runs/r_${run?.id}`);
  });
});

describe("sources", () => {
  test("an upload is read with the mapping that its source was given", async () => {
    const { tenant, send } = await setUp();
    const config = { mapping: { columns: { id: "Ref", manager: "Above" } } };

    await send("PUT", "/sources/hr", { config });
    await send("POST", "/sources/hr/uploads", "Ref,Above\nA,\nB,A\n");

    expect(await tenant.tree()).toBe("A B>A");
  });

  test("stores a preset by its name, but not in a dry run", async () => {
    const { tenant, send } = await setUp();

    await send("PUT", "/sources/idp", { config: { role: "idp", mapping: "okta" } });
    const dry = await send("PUT", "/sources/idp", { config: { mapping: "adp" }, dryRun: true });

    expect(dry.body.status).toBe("dry_run");
    const { config } = await getSource(api.database, tenant.id, "idp");
    expect(config).toEqual({ kind: "csv", role: "idp", mapping: { preset: "okta" }, publicOnly: true });
  });

  test("takes local paths only where the installation allows them", async () => {
    const { tenant, send } = await setUp();
    const folder = await scratchFolder();
    const config = { path: join(folder, "roster.csv"), mapping: join(folder, "mapping.yaml") };
    await writeFile(config.path, "Ref,Above\nA,\nB,A\n");
    await writeFile(config.mapping, "columns: { id: Ref, manager: Above }");

    for (const key of ["path", "mapping"] as const) {
      const { body } = await send("PUT", "/sources/hr", { config: { [key]: config[key] } });
      expect(body).toMatchObject({ status: 403, code: "local_path_refused" });
      expect(body.detail).toContain(`config.${key}`);
    }
    const trusting = await clientOf(tenant, "admin", await api.serve({ allows: ["paths"] }));
    await trusting("PUT", "/sources/hr", { config: { ...config, quietSeconds: 0 } });

    expect((await send("POST", "/sources/hr/syncs", { dryRun: true })).body.status).toBe("dry_run");
    expect(await tenant.tree()).toBe("");
    expect((await send("POST", "/sources/hr/syncs")).body.status).toBe("published");
    expect(await tenant.tree()).toBe("A B>A");
  });

  test("a replay publishes the payload of a dry run", async () => {
    const { tenant, send } = await setUp();
    const { runId } = (await send("POST", "/sources/hr/uploads?dryRun=true", ROSTER)).body;

    await send("POST", `/runs/${runId}/replay`, { dryRun: true });
    expect(await tenant.tree()).toBe("");
    await send("POST", `/runs/${runId}/replay`);
    expect(await tenant.tree()).toBe("A B>A C>B");
  });
});

describe("decisions", () => {
  const decision = { kind: "manager", manager: "A" };

  test("a preview changes nothing, and resolving does what it showed", async () => {
    const { tenant, send } = await setUp("A D>A", "A B>X C>B D>A");
    const [finding] = await tenant.findings();
    const state = () =>
      Promise.all([tenant.countWrites(), tenant.findings(), listAudit(api.database, tenant.id, 100)]);
    const before = await state();

    const preview = await send("POST", `/quarantine/${finding?.id}/preview`, { decision });
    const dry = await send("POST", `/quarantine/${finding?.id}/resolve`, { decision, reason, dryRun: true });

    expect(preview.body.changes.joiners).toMatchObject([{ workerId: "B" }, { workerId: "C" }]);
    expect(dry.body.changes).toEqual(preview.body.changes);
    expect(await state()).toEqual(before);

    const resolved = await send("POST", `/quarantine/${finding?.id}/resolve`, { decision, reason });
    expect(resolved.body).toMatchObject({ status: "published", counts: { added: 2 } });
    expect(await tenant.tree()).toBe("A B>A C>B D>A");
    expect((await send("POST", `/quarantine/${finding?.id}/resolve`, { decision, reason })).status).toBe(422);
  });

  test("a value is set in the token's name, and withdrawn", async () => {
    const tenant = await api.tenant("A B>A#Clerk");
    const keeper = { tenantId: tenant.id, actor: "test" };
    const { token, id } = await createToken(api.database, keeper, { role: "operator", name: "dana" });
    const send = await clientOf(tenant);
    const asDana = { authorization: `Bearer ${token}` };

    await send("POST", "/people/B/set", { field: "title", value: " Buyer ", reason }, asDana);
    const [override] = await tenant.overrides();
    expect(override).toMatchObject({ actor: `dana (token ${id})`, reason, value: "Buyer" });
    expect(await tenant.tree()).toBe("A B>A#Buyer");

    await send("POST", `/overrides/o_${override?.id}/withdraw`, { reason });
    expect(await tenant.tree()).toBe("A B>A#Clerk");
  });

  test("a leaver is brought back", async () => {
    const { tenant, send } = await setUp("A B>A C>A:terminated");

    await send("POST", "/people/C/resurrect", { reason });

    expect(await tenant.tree()).toBe("A B>A C>A");
  });

  test("people are merged and told apart", async () => {
    const { tenant, send } = await setUp("A B>A C>A");

    await send("POST", "/people/B/merge", { others: ["C"], reason });
    expect(await tenant.tree()).toBe("A B>A");
    await send("POST", "/people/B/distinct", { others: ["C"], reason });
    expect(await tenant.tree()).toBe("A B>A C>A");
  });

  test("settings change one key at a time", async () => {
    const { tenant, send } = await setUp();

    await send("PUT", "/settings/timeZone", { value: "Europe/Lisbon", reason });
    await send("PUT", "/settings/churn.percent", { value: 35, reason });
    await send("PUT", "/settings/churn.percent", { value: 99, reason, dryRun: true });
    await send("PUT", "/settings/precedence.email", { value: ["okta", "hr"], reason });

    const settings = await loadSettings(api.database, tenant.id);
    expect(settings).toMatchObject({ timeZone: "Europe/Lisbon", churn: { percent: 35 } });
    expect(JSON.stringify(settings.rules)).toContain('"email":["okta","hr"]');
  });
});

describe("refusals", () => {
  test("what belongs to another tenant is not found", async () => {
    const owner = await api.tenant();
    const { runId } = await owner.sync("A B>A C>X");
    await owner.request({ worker: "B", field: "title", value: "Buyer" });
    const [[finding], [override]] = await Promise.all([owner.findings(), owner.overrides()]);
    const { tenant, send } = await setUp();
    const dismissal = { decision: { kind: "dismiss" }, reason };

    const replies = await Promise.all([
      send("POST", `/runs/${runId}/replay`),
      send("POST", "/sources/hr/syncs"),
      send("POST", `/quarantine/${finding?.id}/resolve`, dismissal),
      send("POST", `/quarantine/${finding?.id}/preview`, dismissal),
      send("POST", `/overrides/o_${override?.id}/withdraw`, { reason }),
      send("POST", "/people/B/set", { field: "title", value: "Clerk", reason }),
    ]);

    expect(replies.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404, 404]);
    expect(await tenant.select("select id from runs where tenant_id = $1")).toEqual([]);
    expect(await owner.tree()).toBe("A B>A#Buyer");
  });

  test.each([
    ["operator", "PUT", "/sources/hr"],
    ["operator", "PUT", "/settings/timeZone"],
    ["viewer", "POST", "/sources/hr/uploads"],
    ["viewer", "POST", "/sources/hr/syncs"],
    ["viewer", "POST", "/runs/r_1/replay"],
    ["viewer", "POST", "/quarantine/f_1/resolve"],
    ["viewer", "POST", "/quarantine/f_1/preview"],
    ["viewer", "POST", "/people/A/merge"],
    ["viewer", "POST", "/overrides/o_1/withdraw"],
  ] as const)("the role %s may not %s %s", async (role, method, path) => {
    const send = await clientOf(await api.tenant(), role);

    expect((await send(method, path, {})).body).toMatchObject({ status: 403, code: "forbidden" });
  });

  test.each([
    ["PUT /sources/hr", { config: { mapping: { dateOrder: "dym" } } }, 400, "config.mapping.dateOrder"],
    ["PUT /sources/hr", { config: { rol: "idp" } }, 400, '"rol"'],
    ["PUT /sources/a:b", { config: {} }, 422, "name of a source"],
    ["POST /sources/hr/uploads?mapping=mapping.yaml", ROSTER, 400, "mapping"],
    ["POST /sources/hr/uploads?dryRun=yes", ROSTER, 400, "dryRun"],
    ["POST /sources/hr/uploads?dryrun=true", ROSTER, 400, "dryrun"],
    ["POST /sources/hr/uploads?effective=2024-02-30", ROSTER, 400, "effective"],
    ["POST /sources/hr/uploads", undefined, 422, "empty"],
    ["POST /sources/hr/syncs", {}, 422, "a path"],
    ["POST /runs/soon/replay", {}, 400, "id"],
    ["POST /quarantine/f_1/resolve", { decision: { kind: "manager" }, reason }, 400, "decision.manager"],
    ["POST /quarantine/f_1/preview", { decision: { kind: "dismiss" }, dryRun: false }, 400, "dryRun"],
    ["POST /people/B/resurrect", { reason: " " }, 400, "reason"],
    ["POST /people/B/resurrect?dryRun=true", { reason }, 400, "dryRun"],
    ["POST /people/B/set", { field: "email", value: "nobody", reason }, 422, "email"],
    ["POST /people/B/merge", { others: [], reason }, 400, "others"],
    ["PUT /settings/colour", { value: "red", reason }, 400, "key"],
    ["PUT /settings/churn.percent", { value: 101, reason }, 422, "churn.percent"],
  ])("%s with %j is a %i that says %s", async (route, body, status, words) => {
    const { send } = await setUp("A B>A");
    const [method = "", path = ""] = route.split(" ");

    const reply = await send(method, path, body);

    expect(reply.body).toMatchObject({ status, detail: expect.stringContaining(words) });
  });
});

test("the description has the upload as bytes, and the keys of a source", async () => {
  const { paths } = (await (await api.client(null, "installation"))("GET", "/openapi.json")).body;

  expect(paths["/api/v1/sources/{name}/uploads"].post.requestBody.content).toMatchObject({
    "application/octet-stream": { schema: { format: "binary" } },
  });
  const { schema } = paths["/api/v1/sources/{name}"].put.requestBody.content["application/json"];
  expect(schema.properties.config.oneOf[0].properties.role.enum).toEqual(["hris", "idp"]);
});
