import { expect, test } from "vitest";
import { ApiError, OrglineClient } from "../../../src/api/library/index.js";
import { createToken } from "../../../src/api/tokens/tokens.js";
import { fileApi } from "../../support/api.js";

const api = await fileApi();

async function connect(url = api.url) {
  const { name } = await api.tenant();
  const { token } = await createToken(
    api.database,
    { tenantId: null, actor: "test" },
    { role: "installation" },
  );
  return new OrglineClient({ url, token, tenant: name });
}

async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

test("it uploads, decides, operates, and reads lists of several pages", async () => {
  const client = await connect();
  const team = Array.from({ length: 150 }, (_, index) => `${100 + index},1\n`).join("");

  const report = await client.upload("hr", `id,manager\n1,\n2,9\n${team}`, { fileName: "staff.csv" });
  const [finding] = await all(client.findings());
  await client.resolve(finding.id, { kind: "manager", manager: "1" }, { reason: "Confirmed" });
  await client.operate("create_team", { name: "Audit", owner: "1" }, { reason: "New" });
  await client.operate("add_to_team", { team: "Audit", worker: "2" }, { reason: "New" });
  const grant = () =>
    client.operate(
      "grant_resource",
      { team: "Audit", resource: "a&b" },
      { reason: "New", idempotencyKey: "k" },
    );

  expect((await grant()).runId).toBe((await grant()).runId);
  expect([report.counts.published, finding.code]).toEqual([151, "manager_not_found"]);
  expect(await all(client.members())).toHaveLength(152);
  expect((await all(client.events(10))).map(({ sequence }) => sequence).slice(0, 120)).toEqual(
    Array.from({ length: 120 }, (_, index) => 11 + index),
  );
  expect(await client.checkAccess("1", "a&b")).toMatchObject({ allowed: true, team: "Audit" });
  await expect(client.sync("absent")).rejects.toMatchObject({ status: 404, code: "not_found" });
});

test("it follows a run that the server answers with 202 to its report or its refusal", async () => {
  const hurried = await api.serve({
    extend: (app) =>
      app.addHook(
        "onRequest",
        async ({ headers }) => void Object.assign(headers, { prefer: "respond-async" }),
      ),
  });
  const client = await connect(`${hurried}/`);

  expect((await client.upload("hr", "id,manager\n1,\n2,1\n")).counts.published).toBe(2);
  const refusal = await client
    .operate("remove_member", { worker: "1" }, { reason: "Gone" })
    .catch((error) => error);
  expect([refusal instanceof ApiError, refusal.status, refusal.code]).toEqual([true, 409, "is_sa_manager"]);
});
