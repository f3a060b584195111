import { describe, expect, test } from "vitest";
import { listPublished } from "../../src/api/views/run-changes.js";
import { parseId } from "../../src/platform/ids.js";
import { doMaintenance } from "../../src/publish/maintenance.js";
import { Store } from "../publish/operations/store.js";
import { type Client, fileApi, type Reply } from "../support/api.js";
import { atTime } from "../support/clock.js";
import { clockOf } from "../support/database.js";
import { allPublished, providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();
const ROSTER = "A B>A C>B D>A W>A@west";

function operate(client: Client, kind: string, fields: object, headers?: object): Promise<Reply> {
  return client("POST", `/api/v1/operations/${kind}`, { reason: "Agreed", ...fields }, headers);
}

const outcomeOf = ({ status, body }: Reply): string => `${status} ${body.code ?? body.status}`;

test("a refusal has a status and a code, and bad input names its field", async () => {
  const admin = await api.client(await api.tenant(ROSTER));

  const refused = await operate(admin, "remove-member", { worker: "B" });
  const unknown = await operate(admin, "remove-member", { worker: "Z" });
  const invalid = await operate(admin, "create-sa", { name: "two\nlines" });

  expect([refused, unknown].map(outcomeOf)).toEqual(["409 has_reports", "404 not_found"]);
  expect(refused.body.detail).toContain("has 1 report: release the team first");
  expect([invalid.status, invalid.body.errors[0].field]).toEqual([400, "name"]);
});

describe("a request with an Idempotency-Key", () => {
  const key = { "idempotency-key": "k-1" };
  const visit = { metrics: [{ worker: "B", name: "visits", value: 1 }] };

  test("acts once, however many repeats come at once or later, and only in its own tenant", async () => {
    const stores = [new Store(await api.tenant(ROSTER)), new Store(await api.tenant(ROSTER))];
    for (const store of stores) {
      const admin = await api.client(store.tenant);
      const send = () => operate(admin, "record-metrics", visit, key);

      const replies = [...(await Promise.all([send(), send(), send()])), await send()];

      expect(replies.map(({ body }) => body)).toEqual(replies.map(() => replies[0]?.body));
      expect((await store.rollup("B")).metrics).toEqual({ visits: 1 });
      const other = await operate(admin, "release-team", { worker: "B" }, key);
      expect(outcomeOf(other)).toBe("422 idempotency_key_reused");
    }
  });

  test("can be tried again after a refusal", async () => {
    const admin = await api.client(await api.tenant(ROSTER));
    const remove = async () => outcomeOf(await operate(admin, "remove-member", { worker: "B" }, key));

    expect(await remove()).toBe("409 has_reports");
    await operate(admin, "release-team", { worker: "B" });

    expect([await remove(), await remove()]).toEqual(["200 published", "200 published"]);
  });
});

describe("parallel clients", () => {
  test("never close a loop between them", async () => {
    const pairs = [1, 2, 3, 4].map((number) => [`X${number}`, `Y${number}`]);
    const tenant = await api.tenant(["A", ...pairs.flat().map((id) => `${id}>A`)].join(" "));
    const admin = await api.client(tenant);
    const put = (worker?: string, manager?: string) => operate(admin, "reassign-member", { worker, manager });

    const races = await Promise.all(pairs.map(([x, y]) => Promise.all([put(x, y), put(y, x)])));

    for (const race of races) expect(race.map(outcomeOf).sort()).toEqual(["200 published", "409 cycle"]);
    await tenant.expectSound();
  });

  test("never make two roots, or a loop of SAs, even beside a sync", async () => {
    const tenant = await api.tenant();
    const admin = await api.client(tenant);
    const roster = "A@north B>A@north C>A@north D>A@north W@west";
    await tenant.sync(roster);

    const [moved, movedBack, ...others] = await Promise.all([
      operate(admin, "move-sa", { name: "north", parent: "west" }),
      operate(admin, "move-sa", { name: "west", parent: "north" }),
      ...["B", "C", "D"].map((worker) => operate(admin, "change-manager", { worker })),
      ...["A", "W"].map((worker) => operate(admin, "add-member", { worker })),
      tenant.sync(`${roster} E>A@north`).then(() => []),
    ]);

    expect([moved, movedBack].map(outcomeOf).sort()).toEqual(["200 published", "409 cycle"]);
    expect(others.flat().map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    const roots = (await tenant.members()).filter(({ managerWorkerId }) => !managerWorkerId);
    expect(roots.map(({ sa }) => sa).sort()).toEqual(["north", tenant.name, "west"]);
    await tenant.expectSound();
  });
});

test.each([
  ["B", "member", "people/B/rollup", 200],
  ["B", "member", "people/C/rollup", 403],
  ["B", "member", "people/Nobody/rollup", 403],
  ["B", "admin", "people/A/rollup", 403],
  ["B", "admin", "accounts/west/rollup", 403],
  ["A", "member", "accounts/west/rollup", 403],
  ["W", "member", "accounts/west/rollup", 200],
  ["B", "member", "access/check?worker=B&resource=files", 200],
  ["B", "member", "access/why?worker=C&resource=files", 403],
  ["B", "member", "customers?owner=C", 403],
] as const)("a token of %s as %s, at %s, gets %i", async (worker, role, path, status) => {
  const client = await api.person(await api.tenant(ROSTER), worker, role);

  expect((await client("GET", `/api/v1/${path}`)).status).toBe(status);
});

test("the SA roll-up goes with the office, and a person's token with their employment", async () => {
  const store = new Store(await api.tenant(ROSTER));
  const [old, next] = [await api.person(store.tenant, "A"), await api.person(store.tenant, "C")];
  const statusOf = async (client: Client) =>
    (await client("GET", `/api/v1/accounts/${store.tenant.name}/rollup`)).status;

  await store.run("change_manager", { worker: "C" });
  expect([await statusOf(old), await statusOf(next)]).toEqual([403, 200]);
  await store.tenant.sync("C>B:terminated", { incremental: true });
  expect(await statusOf(next)).toBe(401);
});

test("a SCIM group's team is inherited, and an exclusion outlasts the provider's next push", async () => {
  const store = new Store(await api.tenant());
  const { add, send, patch, set } = await providerOf(api, store.tenant);
  const [, , c, d] = [await add("A"), await add("B", "A"), await add("C", "B"), await add("D", "A")];
  const group = await send("POST", "Groups", { displayName: "Sales", members: [{ value: c }] });
  await allPublished(api);
  await store.run("grant_resource", { team: "Sales", resource: "files" });
  const { body } = await (await api.client(store.tenant, "viewer"))("GET", "/api/v1/teams/Sales/members");
  expect(body.items).toEqual([
    { workerId: "A", kind: "inherited", via: "B", source: "idp", personId: expect.any(String) },
    { workerId: "B", kind: "inherited", via: "C", source: "idp", personId: expect.any(String) },
    { workerId: "C", kind: "direct", via: null, source: "idp", personId: expect.any(String) },
  ]);

  await store.run("remove_from_team", { team: "Sales", worker: "C" });
  await patch(`Groups/${group.id}`, { op: "replace", path: "members", value: [{ value: c }, { value: d }] });
  await allPublished(api);
  expect([await store.team("Sales"), await store.check("A")]).toEqual(["A<D D", "team_path"]);

  await set(d, "active", false);
  await allPublished(api);
  expect([await store.check("D"), await store.check("A")]).toEqual(["inactive", "no_path"]);
});

describe("withdrawing an override", () => {
  async function withdrawAll({ tenant }: Store, role: "operator" | "admin"): Promise<string[]> {
    const client = await api.client(tenant, role);
    const outcomes = new Set<string>();
    for (const { id } of await tenant.overrides())
      outcomes.add(outcomeOf(await client("POST", `/api/v1/overrides/o_${id}/withdraw`, { reason: "No" })));
    return [...outcomes];
  }

  test.each([
    ["add_member", { worker: "D", sa: "west" }],
    ["remove_member", { worker: "D" }],
    ["reassign_member", { worker: "D", manager: "B" }],
    ["change_manager", { worker: "D" }],
  ] as const)("that %s made takes an admin", async (kind, fields) => {
    const store = new Store(await api.tenant(ROSTER));
    const before = await store.tenant.tree();
    await store.run(kind, fields);

    expect(await withdrawAll(store, "operator")).toEqual(["403 forbidden"]);
    expect(await withdrawAll(store, "admin")).toEqual(["200 published"]);
    expect(await store.tenant.tree()).toBe(before);
  });

  test("that a decision on a finding made takes only an operator", async () => {
    const store = new Store(await api.tenant("A B>A C>Nobody"));
    await store.tenant.decide("manager_not_found", { kind: "manager", manager: "B" });

    expect(await withdrawAll(store, "operator")).toEqual(["200 published"]);
  });
});

test("a root who was only inferred from pushes has no SA roll-up yet", async () => {
  const tenant = await api.tenant();
  const { add } = await providerOf(api, tenant);
  await add("A");
  await add("B", "A");
  await publishBatch(tenant);
  const head = await api.person(tenant, "A");

  expect(await tenant.tree()).toBe("A B>A");
  expect((await head("GET", `/api/v1/accounts/${tenant.name}/rollup`)).status).toBe(403);
});

test("a guest is no mover in a diff, and their run lists the new membership", async () => {
  const store = new Store(await api.tenant("A B>A C>A"));
  const admin = await api.client(store.tenant);
  await store.run("create_sa", { name: "zone", manager: "C" });
  const from = await clockOf(api.database);

  const { runId } = await store.run("add_member", { worker: "B", sa: "zone" });

  const { body: everywhere } = await admin("GET", `/api/v1/diff?from=${from}`);
  const { body: inZone } = await admin("GET", `/api/v1/diff?from=${from}&sa=zone`);
  const changes = await store.read((view) => listPublished(view, parseId("run", runId), { limit: 10 }));
  expect(everywhere.movers).toMatchObject([
    { workerId: "B", sa: store.tenant.name, fields: [{ field: "membership" }] },
  ]);
  expect(inZone.joiners).toMatchObject([{ workerId: "B" }]);
  expect(changes).toMatchObject([
    { kind: "movers", fields: [{ field: "membership", from: null, to: "zone" }] },
  ]);
});

test("a membership of a group that its provider has deleted expires with no fuss", async () => {
  const store = new Store(await api.tenant("A B>A"));
  const { send } = await providerOf(api, store.tenant);
  const group = await send("POST", "Groups", { displayName: "Audit" });
  await publishBatch(store.tenant);
  await store.run("add_to_team", { team: "Audit", worker: "B", until: "2071-01-01" });
  await send("DELETE", `Groups/${group.id}`);
  await publishBatch(store.tenant);
  const due = Date.parse("2071-01-02");

  expect(await atTime(api.database, due, () => doMaintenance(api.database, store.tenant.id))).toBeGreaterThan(
    due,
  );
});

test("anchors that have drifted are reported, and break no invariant", async () => {
  const store = new Store(await api.tenant("A B>A"));
  await store.run("create_sa", { name: "west" });
  await store.run("add_anchor", { name: "Holding" });

  await store.run("move_anchor", { anchor: "west", parent: "Holding" });

  const admin = await api.client(store.tenant);
  expect((await admin("GET", "/api/v1/verify")).body).toMatchObject({ ok: true, driftedAnchors: ["west"] });
});

test("a person's manager and subordinates can be read as they were", async () => {
  const tenant = await api.tenant("A B>A C>B");
  const viewer = await api.client(tenant, "viewer");
  const asOf = await clockOf(api.database);

  await tenant.sync("A B>A C>A");

  expect((await viewer("GET", `/api/v1/users/C/manager?asOf=${asOf}`)).body.manager.user_id).toBe("B");
  expect((await viewer("GET", `/api/v1/users/B/subordinates?knownAt=${asOf}`)).body.items).toHaveLength(1);
  expect((await viewer("GET", "/api/v1/users/B/subordinates")).body.items).toEqual([]);
});
