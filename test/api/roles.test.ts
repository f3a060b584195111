import { expect, test } from "vitest";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { Store, WITH_ROLES } from "../publish/operations/store.js";
import { type Client, fileApi } from "../support/api.js";
import { textsIn } from "../support/history.js";
import { handleOf } from "../support/outbox.js";

const api = await fileApi();
const ROSTER =
  "O#OWNER M>O#MANAGER N>O#MANAGER A>M#ASSISTANT_MANAGER R>M#SALES_REP S>A#SALES_REP T#SALES_REP";
const RULES = "/api/v1/admin/role-hierarchy/config";
const mapping = { ...WITH_ROLES.mapping, root: "O" };

async function setUp(): Promise<{ store: Store; admin: Client }> {
  const store = new Store(await api.tenant());
  await store.tenant.sync(ROSTER, { mapping });
  return { store, admin: await api.client(store.tenant) };
}

test("the role config is read and changed by the tenant's name or id, and by no other tenant", async () => {
  const { store, admin } = await setUp();
  const { name, id } = store.tenant;
  const path = (org: unknown) => `/api/v1/organizations/${org}/role-config`;

  await admin("PUT", path(id), { max_managers: 5, roles_enabled: { ASSISTANT_MANAGER: false } });

  expect((await admin("GET", path(name))).body).toEqual({
    organization_id: name,
    roles_enabled: { MANAGER: true, ASSISTANT_MANAGER: false, SALES_REP: true },
    max_managers: 5,
    max_assistant_managers_per_manager: null,
    max_sales_reps_per_parent: null,
  });
  expect((await admin("PUT", path(name), { max_managers: -1 })).body.errors[0].field).toBe("max_managers");
  expect((await (await api.client(await api.tenant()))("GET", path(name))).status).toBe(403);
});

test("a tenant's admin overrides a rule for that tenant alone", async () => {
  const { store, admin } = await setUp();
  const id = await store.ruleId("MANAGER", "SALES_REP");
  const rule = { id, parent_role: "MANAGER", child_role: "SALES_REP", is_enabled: true };

  await admin("PUT", `${RULES}/${id}`, { requires_approval: true });

  const own = await admin("GET", `${RULES}?organization_id=${store.tenant.name}`);
  const global = await (await api.client(null, "installation"))("GET", RULES);
  expect(own.body.items).toContainEqual({
    ...rule,
    organization_id: store.tenant.name,
    requires_approval: true,
  });
  expect(global.body.items).toContainEqual({ ...rule, organization_id: null, requires_approval: false });
  expect((await admin("PUT", `${RULES}/99`, { is_enabled: true })).status).toBe(404);
});

test("a relationship is a manages link, which the queries and the tree both show", async () => {
  const { store, admin } = await setUp();
  const link = (hierarchy_config_id: number) =>
    admin("POST", "/api/v1/admin/role-hierarchy/relationships", {
      parent_user_id: "M",
      child_user_id: "T",
      hierarchy_config_id,
    });
  const idsAt = async (path: string) =>
    (await admin("GET", `/api/v1/${path}`)).body.items.map((one) => one.user_id);

  expect((await link(await store.ruleId("OWNER", "MANAGER"))).body.code).toBe("role_rule");
  expect((await link(await store.ruleId("MANAGER", "SALES_REP"))).body).toMatchObject({
    parent_user_id: "A",
  });

  expect((await admin("GET", "/api/v1/users/T/manager")).body.manager.user_id).toBe("A");
  expect((await admin("GET", "/api/v1/users/O/manager")).body.manager).toBeNull();
  expect(await idsAt("users/M/subordinates")).toEqual(["A", "R"]);
  expect(await idsAt("managers/M/sales-reps")).toEqual(["R", "S", "T"]);
  expect(await store.tenant.tree()).toContain("T>A");
});

async function withRequest() {
  const { store, admin } = await setUp();
  await store.run("set_role_rule", {
    rule: await store.ruleId("MANAGER", "SALES_REP"),
    requires_approval: true,
  });
  const rep = await api.person(store.tenant, "R", "admin");
  const { body } = await rep("POST", "/api/v1/approvals", { action: "A secret discount" });
  expect(body).toMatchObject({ status: "PENDING_APPROVAL", approver: { workerId: "M" } });
  api.worker.watchOutbox();
  const announced = async () =>
    (await store.tenant.events()).flatMap(({ type, data }) =>
      type === "approval.changed" ? data.status : [],
    );
  return { store, admin, rep, announced, id: body.id, path: `/api/v1/approvals/${body.id}` };
}

test("a request is sent on to a new manager, and ends with their decision", async () => {
  const { store, rep, announced, path } = await withRequest();
  const [former, next] = [await api.person(store.tenant, "M"), await api.person(store.tenant, "N")];
  expect((await next("GET", path)).status).toBe(404);
  expect((await rep("POST", `${path}/approve`, { approver: "M" })).body.code).toBe("own_approval");

  await store.tenant.sync("R>N#SALES_REP", { mapping, incremental: true });
  await expect.poll(announced, EVENTUALLY).toEqual(["PENDING_APPROVAL", "PENDING_APPROVAL"]);
  expect((await former("POST", `${path}/approve`)).status).toBe(404);
  expect((await next("POST", `${path}/approve`)).body.status).toBe("APPROVED");

  const texts = textsIn(
    await (await handleOf(api.database, "runTenant", store.tenant.id)).fetchHistory(),
  ).join();
  expect(texts).toContain("json/plain");
  expect(texts).not.toContain("secret");
});

test("the request of a leaver is cancelled", async () => {
  const { store, admin, announced, path } = await withRequest();

  await store.tenant.sync("R>M:terminated#SALES_REP", { mapping, incremental: true });

  expect((await admin("POST", `${path}/approve`, { approver: "M" })).body.code).toBe("already_decided");
  await expect.poll(announced, EVENTUALLY).toEqual(["PENDING_APPROVAL", "CANCELLED"]);
});
