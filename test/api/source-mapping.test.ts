import { describe, expect, test } from "vitest";
import { fileApi } from "../support/api.js";

const api = await fileApi();

const FILE = "id,manager,Status,Band\n1,,Active,Secret-1\n2,1,Active,Secret-2\n3,1,Terminated,Secret-3\n";
const BAND = { columns: { payBand: "Band" } };

async function setUp(options = { mapping: BAND }) {
  const tenant = await api.tenant();
  const first = await tenant.sync(FILE.trim().split("\n"), options);
  const [admin, operator] = [await api.client(tenant), await api.client(tenant, "operator")];
  /** Gives the run's address, also if it was refused. */
  async function upload(file: string | Buffer, query = "dryRun=true"): Promise<string> {
    await operator("POST", `/api/v1/sources/hr/uploads?${query}`, file);
    const [{ id }] = await tenant.select("select max(id) as id from runs where tenant_id = $1");
    return `/api/v1/runs/r_${id}`;
  }
  const mapping = async () => (await operator("GET", "/api/v1/sources/hr/mapping")).body.mapping;
  return { tenant, first, admin, operator, upload, mapping };
}

test("a correction to a partial file is for that file alone", async () => {
  const { tenant, operator, upload } = await setUp();
  const draft = await upload("id,Title,Status\n2,Buyer,Odd\n", "dryRun=true&incremental=true");

  const imported = await operator("POST", `${draft}/import`, { reading: { columns: { status: null } } });
  await upload(FILE, "");

  expect([imported.body.counts.changed, await tenant.tree()]).toEqual([1, "1 2>1"]);
});

test("an operator finishes a refused full file by choosing the renamed column", async () => {
  const { tenant, operator, upload, mapping } = await setUp();
  const refused = await upload(FILE.replace("Status", "Emp State"), "");

  await operator("POST", `${refused}/import`, { reading: { columns: { status: "Emp State" } } });

  expect([await tenant.tree(), (await mapping()).columns]).toMatchObject([
    "1 2>1",
    { status: "Emp State", payBand: "Band" },
  ]);
});

test("only an admin replaces the mapping, with an entry in the audit trail", async () => {
  const { admin, operator, mapping } = await setUp();
  const body = { mapping: { ...(await mapping()), dateOrder: "mdy" }, reason: "US export" };

  expect((await operator("PUT", "/api/v1/sources/hr/mapping", body)).status).toBe(403);
  await admin("PUT", "/api/v1/sources/hr/mapping", { ...body, dryRun: true });
  expect(await mapping()).not.toHaveProperty("dateOrder");
  await admin("PUT", "/api/v1/sources/hr/mapping", body);

  expect(await mapping()).toEqual(body.mapping);
  expect((await admin("GET", "/api/v1/audit")).body.items[0]).toMatchObject({
    action: "source_mapping",
    reason: "US export",
    details: { source: "hr", changes: ['dateOrder was not set, and is now "mdy".'] },
  });
  expect((await admin("PUT", "/api/v1/sources/none/mapping", body)).status).toBe(404);
});

describe("a sensitive column", () => {
  const RENAMED = FILE.replace("Band", "Grade");

  test.each([
    ["the same file", FILE, "dryRun=true"],
    ["a partial file", FILE, "incremental=true"],
    ["a preset", FILE, "mapping=workday"],
    ["a refused file that renames it", RENAMED, ""],
    ["a partial file that renames it", RENAMED, "incremental=true"],
  ])("stays so when an operator uploads %s", async (_, file, query) => {
    const { tenant, operator, upload } = await setUp();
    const run = await upload(file, query);
    const header = file === FILE ? "Band" : "Grade";

    const reads = await Promise.all(
      ["", "/sample", "/sample?encoding=cp850"].map((part) => operator("GET", run + part)),
    );
    const imports = [];
    for (const reading of [
      { columns: { title: header } },
      { columns: { title: header, payBand: null } },
      { columns: { title: header, payBand: "Status" } },
      { columns: { id: header } },
      { managerBy: header },
      { endings: { [header]: "status" } },
      { headerLine: 2 },
    ])
      imports.push(await operator("POST", `${run}/import`, { reading }));

    expect(reads[1].body.columns).toContainEqual({ header, values: ["[redacted]"] });
    expect(imports.map(({ status, body }) => `${status} ${body.detail}`)).toEqual(
      imports.map(() => expect.stringMatching(/^422 .*sensitive/)),
    );
    expect(JSON.stringify([reads, imports, await tenant.exported()])).not.toContain("Secret");
  });

  test.each([{ dryRun: true }, { incremental: true }])(
    "of a run with %j, which pins nothing, stays so",
    async (how) => {
      const { tenant, operator, upload } = await setUp({ mapping: {} });
      await tenant.sync(FILE.trim().split("\n"), { mapping: BAND, ...how });
      const run = await upload(FILE);

      expect(JSON.stringify((await operator("GET", `${run}/sample`)).body)).not.toContain("Secret");
      expect(
        (await operator("POST", `${run}/import`, { reading: { columns: { title: "Band" } } })).status,
      ).toBe(422);
    },
  );

  test("is not made plain by an operator's replay of an admin's trial", async () => {
    const { tenant, operator } = await setUp();
    const mapping = { columns: { payBand: null, title: "Band" } };
    const trial = await tenant.sync(FILE.trim().split("\n"), { mapping, dryRun: true });

    const replay = await operator("POST", `/api/v1/runs/${trial.runId}/replay`);

    expect([replay.status, replay.body.detail]).toEqual([422, expect.stringContaining("only an admin")]);
  });

  test("is not made plain by the approval of a run that was held before it became so", async () => {
    const tenant = await api.tenant();
    const [admin, operator] = [await api.client(tenant), await api.client(tenant, "operator")];
    const rows = Array.from({ length: 12 }, (_, id) => `${id + 1},${id ? 1 : ""},Secret-${id},A`);
    const file = ["id,manager,Band,Desk", ...rows];
    await tenant.sync(file);
    await tenant.sync(file.slice(0, 4), { mapping: { columns: { payBand: "Desk" } }, isOperator: true });
    await admin("PUT", "/api/v1/sources/hr/mapping", { mapping: BAND });

    await expect(tenant.decide("churn_spike", { kind: "approve" })).rejects.toThrow(
      'would make the sensitive column "Band" plain',
    );

    expect((await operator("GET", "/api/v1/sources/hr/mapping")).body.mapping.columns.payBand).toBe("Band");
    expect(await tenant.members()).toHaveLength(12);
  });

  test("is made plain by an admin who turns its field off, and not by one who leaves it out", async () => {
    const { tenant, admin, operator, upload, mapping } = await setUp();
    await admin("PUT", "/api/v1/sources/hr/mapping", { mapping: {} });
    expect((await mapping()).columns.payBand).toBe("Band");

    await admin("PUT", "/api/v1/sources/hr/mapping", { mapping: { columns: { payBand: null } } });
    await operator("POST", `${await upload(FILE)}/import`, { reading: { columns: { title: "Band" } } });

    expect(await tenant.tree()).toBe("1#Secret-1 2>1#Secret-2");
  });
});

test("an upload's encoding is previewed, and then kept", async () => {
  const { tenant, operator, upload } = await setUp({ mapping: {} });
  const file = Buffer.from(
    "id,manager,Status,Name\n1,,Active,Ida Holm\n2,1,Active,H\xe9l\xe8ne Roy\n",
    "latin1",
  );
  const refused = await upload(file, "");
  const preview = async (encoding: string) =>
    (await operator("GET", `${refused}/sample?encoding=${encoding}`)).body;

  expect((await preview("windows-1250")).columns.at(-1).values).toEqual(["Hélčne Roy"]);
  expect((await preview("klingon")).code).toBe("invalid_request");
  await upload(file, "encoding=windows-1252");

  expect((await operator("POST", "/api/v1/sources/hr/uploads", file)).status).toBe(200);
  expect((await tenant.exported())[1].name).toBe("Hélène Roy");
});
