import { describe, expect, test } from "vitest";
import { listRuns } from "../../src/ingest/runs/listed-runs.js";
import { parseId } from "../../src/platform/ids.js";
import type { Report } from "../../src/quarantine/reports/report.js";
import { erase, placesOf } from "../governance/privacy/everywhere.js";
import { fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { EVERYTHING, grantEverything, NOTHING } from "../support/grants.js";
import { team } from "../support/notation.js";
import { providerOf, publishBatch } from "../support/provider.js";
import type { TestTenant } from "../support/tenant.js";
import { Store } from "./operations/store.js";

const api = await fileApi();

const SOUND = "A B>A C>B D>B";
const HEADER = "id,name,email,manager";
const row = (id: string, name: string, manager = "1") =>
  `${id},${name},${name.split(" ")[0]}@example.com,${manager}`;
const roster = (...rows: string[]) => [HEADER, row("1", "Ida Holm", ""), ...rows];
const personOf = async (tenant: TestTenant, id: string) =>
  (await tenant.members()).find(({ workerId }) => workerId === id)?.personId;
const lastRun = async (tenant: TestTenant) => ({ runId: (await listRuns(api.database, tenant.id, 1))[0].id });

test("all that ended because of the run returns, and what was believed meanwhile can still be read", async () => {
  const tenant = await api.tenant(SOUND);
  const holdings = await grantEverything(api, tenant, "C");
  const wrong = await tenant.sync("A B>A C>B:terminated D>A E>D");
  const meanwhile = await clockOf(api.database);
  expect(await holdings()).toMatchObject(NOTHING);

  const report = await tenant.undo(wrong);

  expect(report).toMatchObject({ status: "published", counts: { added: 1, changed: 1, removed: 1 } });
  expect(await holdings()).toEqual(EVERYTHING);
  const restored = "A B>A C>B#Acting lead D>B";
  expect([await tenant.tree(), await tenant.tree({ asOf: meanwhile })]).toEqual([restored, restored]);
  expect(await tenant.tree({ knownAt: meanwhile })).toBe("A B>A D>A E>D");
  expect(await listRuns(api.database, tenant.id, 2)).toMatchObject([
    { id: report.runId, source: "hr", status: "published", undoOf: wrong.runId },
    { id: wrong.runId, status: "undone", undoneBy: report.runId },
  ]);
  const audited = await tenant.select(
    "select actor, reason, details from audit_entries where tenant_id = $1 and action = 'undo'",
  );
  expect(audited).toEqual([
    { actor: "operator", reason: "Confirmed by HR", details: { run: wrong.runId, source: "hr" } },
  ]);
  await tenant.expectSound();
});

test("a preview lists the changes, and changes nothing", async () => {
  const tenant = await api.tenant(SOUND);
  const wrong = await tenant.sync("A B>A D>A E>D");
  const before = await new Store(tenant).fingerprint();

  const { status, changes } = await tenant.undo(wrong, true);

  expect([status, changes]).toMatchObject([
    "dry_run",
    { joiners: [{ workerId: "C" }], movers: [{ workerId: "D" }], leavers: [{ workerId: "E" }] },
  ]);
  expect(await new Store(tenant).fingerprint()).toEqual(before);
  expect(await listRuns(api.database, tenant.id, 1)).toMatchObject([{ status: "published", undoneBy: null }]);
});

test("later runs keep their effect, though they only repeated the undone one", async () => {
  const tenant = await api.tenant(SOUND);
  const wrong = await tenant.sync("A B>A#Lead C>A D>A#Clerk");
  const between = await clockOf(api.database);
  await tenant.sync(["id,manager", "C,A"], { incremental: true });
  await tenant.sync(["id,title", "D,Buyer"], { incremental: true });

  await tenant.undo(wrong);

  expect([await tenant.tree({ asOf: between }), await tenant.tree()]).toEqual([SOUND, "A B>A C>A D>B#Buyer"]);
  await tenant.expectSound();
});

test("an undo can be undone, and so can that", async () => {
  const tenant = await api.tenant(SOUND);
  const wrong = await tenant.sync("A B>A D>A E>D");
  const newcomer = await personOf(tenant, "E");

  const undo = await tenant.undo(wrong);
  const redo = await tenant.undo(undo);
  expect([await tenant.tree(), await personOf(tenant, "E")]).toEqual(["A B>A D>A E>D", newcomer]);
  await tenant.undo(redo);

  expect(await tenant.tree()).toBe(SOUND);
  await tenant.expectSound();
});

test("the first load can be undone, and the next file is then read afresh", async () => {
  const tenant = await api.tenant();
  const wrong = await tenant.sync(["Staff No,Boss", "7,", "8,7"]);

  await tenant.undo(wrong);
  expect([await tenant.tree(), await tenant.findings()]).toEqual(["", []]);
  await tenant.sync(roster(row("2", "Ana Ruiz")));

  expect(await tenant.tree()).toBe("1 2>1");
  await tenant.expectSound();
});

test("a mapping that came with the run goes with it, but a sensitive column stays sensitive", async () => {
  const file = ["id,manager,mentor,band", "A,,,9", "B,A,A,7", "C,A,B,5"];
  const tenant = await api.tenant(file);
  const wrong = await tenant.sync(file, {
    mapping: { columns: { manager: "mentor", payBand: "band" }, root: "A" },
  });
  expect(await tenant.tree()).toBe("A B>A C>B");

  await tenant.undo(wrong);
  const { layout } = await tenant.sync(file);

  expect([await tenant.tree(), layout.columns]).toMatchObject([
    "A B>A C>A",
    { manager: "manager", payBand: "band" },
  ]);
  await tenant.expectSound();
});

test("an approved cut is undone, and a finding that it closed is open again with its lines", async () => {
  const tenant = await api.tenant(`${team(12)} X>Z`);
  const cut = await tenant.sync(team(2));
  await tenant.decide("churn_spike", { kind: "approve" });

  await tenant.undo(cut);

  expect(await tenant.members()).toHaveLength(13);
  expect(await tenant.findings()).toMatchObject([{ code: "manager_not_found", lines: [15] }]);
  await tenant.expectSound();
});

test("whoever is next listed under the id of an undone newcomer inherits nothing", async () => {
  const tenant = await api.tenant(roster(row("2", "Ana Ruiz")));
  const wrong = await tenant.sync(roster(row("2", "Ana Ruiz"), row("3", "Bo Berg")));
  const holdings = await grantEverything(api, tenant, "3");

  await tenant.undo(wrong);
  await tenant.sync(roster(row("2", "Ana Ruiz"), row("3", "Cy Dahl")));

  expect([await tenant.tree(), await holdings()]).toEqual(["1 2>1 3>1", { ...NOTHING, title: null }]);
  expect(await tenant.overrides()).toEqual([]);
  await tenant.expectSound();
});

test("two people whom a wrong email had joined are two again", async () => {
  const tenant = await api.tenant(roster(row("2", "Ana Ruiz")));
  const agency = (email: string) => [HEADER, `t1,Ana Ruiz,${email},ida@example.com`];
  await tenant.sync(agency("temp@example.com"), { source: "agency" });
  const wrong = await tenant.sync(agency("ana@example.com"), { source: "agency" });
  expect(await tenant.tree()).toBe("1 2>1");

  await tenant.undo(wrong);

  expect(await tenant.tree()).toBe("1 2>1 t1>1");
  await tenant.expectSound();
});

describe("an id that passed on goes back to its person", () => {
  test.each(["a file of posts", "an operator's answer"])("after %s", async (how) => {
    const tenant = await api.tenant(roster(row("2", "Ana Ruiz")));
    const holdings = await grantEverything(api, tenant, "2");
    const person = await personOf(tenant, "2");
    const mapping = how === "a file of posts" ? ({ ids: "posts" } as const) : undefined;
    const synced = await tenant.sync(roster(row("2", "Bo Berg")), { mapping });
    const wrong = mapping ? synced : await tenant.decide("identity_changed", { kind: "new_person" });
    const successor = await personOf(tenant, "2");

    const undo = await tenant.undo(wrong);
    expect([await personOf(tenant, "2"), await holdings()]).toEqual([person, EVERYTHING]);
    expect(await tenant.errors()).toEqual(mapping ? [] : ["identity_changed 2"]);
    await tenant.undo(undo);

    expect(await personOf(tenant, "2")).toBe(successor);
    await tenant.expectSound();
  });
});

test("pushes are undone too: a deactivation, and a new worker id", async () => {
  const tenant = await api.tenant();
  const { add, set } = await providerOf(api, tenant);
  const a = await add("A");
  const [b, c] = [await add("B", a), await add("C", a)];
  await publishBatch(tenant);
  const person = await personOf(tenant, "C");
  const pushed: Pick<Report, "runId">[] = [];
  for (const [user, path, value] of [
    [b, "active", false],
    [c, "employeeNumber", "X"],
    [a, "title", "Chief"],
  ] as const) {
    await set(user, path, value);
    await publishBatch(tenant);
    pushed.push(await lastRun(tenant));
  }

  await tenant.undo(pushed[0]);
  const undo = await tenant.undo(pushed[1]);
  expect([await tenant.tree(), await personOf(tenant, "C")]).toEqual(["A#Chief B>A C>A", person]);
  await tenant.undo(undo);

  expect([await tenant.tree(), await personOf(tenant, "X")]).toEqual(["A#Chief B>A X>A", person]);
  await tenant.expectSound();
});

test("in a large tenant, where only a part is read and verified, an undo gives the same members", async () => {
  const staff = Array.from({ length: 2400 }, (_, index) =>
    row(`${index + 2}`, `Given${index} Family${index}`, `${Math.floor(index / 8) + 1}`),
  );
  const tenant = await api.tenant(roster(...staff));
  const before = await tenant.exported();
  const damaged = staff
    .toSpliced(2000, 2, row("9000", "Ola Nyman", "7"))
    .with(40, row("42", "Tom Okafor", "6"))
    .with(900, row("902", "Given900 Family900", "9000"));
  const wrong = await tenant.sync(roster(...damaged), { mapping: { ids: "posts" } });
  expect(wrong.counts).toMatchObject({ added: 2, removed: 3 });

  await tenant.undo(wrong);
  expect(await tenant.exported()).toEqual(before);
  const { counts, findings } = await tenant.sync(roster(...staff));

  expect([counts, findings]).toMatchObject([{ added: 0, changed: 0, removed: 0 }, []]);
  await tenant.expectSound();
});

test("an erased person stays erased", async () => {
  const tenant = await api.tenant(roster(row("2", "Ana Ruiz"), row("3", "Zephyrine Quaglia")));
  const leaving = await tenant.sync(roster(row("2", "Ana Ruiz"), row("4", "Bo Berg")));
  await erase(tenant, "3");

  await tenant.undo(leaving);

  expect([await tenant.tree(), await placesOf(tenant, /Zephyrine|Quaglia/i)]).toEqual(["1 2>1", []]);
  await tenant.expectSound();
});

describe("an undo is refused, and changes nothing", () => {
  test("for a run that was not published, is no sync, or is undone already", async () => {
    const tenant = await api.tenant(SOUND);
    const dry = await tenant.sync("A B>A", { dryRun: true });
    const operation = await new Store(tenant).run("reassign_member", { worker: "D", manager: "A" });
    const wrong = await tenant.sync("A B>A D>B");
    const undo = await tenant.undo(wrong);

    await expect(tenant.undo(dry)).rejects.toThrow("was not published");
    await expect(tenant.undo(operation)).rejects.toThrow("override withdraw");
    await expect(tenant.undo(wrong)).rejects.toThrow(`To bring it back, undo ${undo.runId}`);
    await expect((await api.tenant(SOUND)).undo(undo)).rejects.toThrow("This tenant has no run");
  });

  test("while someone whom only that run listed owns customers", async () => {
    const store = new Store(await api.tenant(SOUND));
    const wrong = await store.tenant.sync(`${SOUND} E>A`);
    await store.run("add_customer", { name: "Acme", owner: "E" });

    await expect(store.tenant.undo(wrong)).rejects.toThrow("customer reassign");
    await store.run("reassign_customer", { name: "Acme", owner: "B" });
    await store.tenant.undo(wrong);

    expect(await store.tenant.tree()).toBe(SOUND);
    await store.tenant.expectSound();
  });

  test("once the file of a later run is no longer kept", async () => {
    const tenant = await api.tenant(SOUND);
    const wrong = await tenant.sync("A B>A C>A D>B");
    const later = await tenant.sync("A B>A C>A D>A");
    await tenant.select(
      "update payloads set removed_for = 'retention' where tenant_id = $1 and id = (select payload_id from runs where id = $2)",
      parseId("run", later.runId),
    );

    await expect(tenant.undo(wrong)).rejects.toThrow(`must read ${later.runId} again`);
    expect(await tenant.tree()).toBe("A B>A C>A D>A");
  });
});

test("the route needs an operator and a reason, and publishes only what its preview showed", async () => {
  const tenant = await api.tenant(SOUND);
  const { runId } = await tenant.sync("A B>A C>A D>A");
  const [viewer, operator] = [await api.client(tenant, "viewer"), await api.client(tenant, "operator")];
  const path = `/api/v1/runs/${runId}/undo`;
  const reason = "The wrong file";

  const refusals = [
    await viewer("POST", path, { reason }),
    await operator("POST", path, {}),
    await operator("POST", "/api/v1/runs/r_999999/undo", { reason }),
  ];
  const preview = (await operator("POST", path, { reason, dryRun: true })).body.runId;
  await tenant.sync(["id,manager", "C,A"], { incremental: true });
  const stale = await operator("POST", path, { reason, preview });
  const done = await operator("POST", path, { reason });

  expect([...refusals, stale, done].map(({ status }) => status)).toEqual([403, 400, 404, 409, 200]);
  expect(await tenant.tree()).toBe("A B>A C>A D>B");
});

describe("what an operator has set since the run", () => {
  test("stays, as it would have without the run, and also if the run is brought back", async () => {
    const tenant = await api.tenant(SOUND);
    const wrong = await tenant.sync("A B>A C>A:on_leave#Wrong D>B");
    await tenant.request({ worker: "C", field: "title", value: "Buyer" });
    await tenant.request({ worker: "C", field: "status", value: "suspended" });
    await new Store(tenant).run("reassign_member", { worker: "C", manager: "D" });
    const byHand = await tenant.tree();
    expect(byHand).toBe("A B>A C>D:suspended#Buyer D>B");

    const undo = await tenant.undo(wrong);
    expect([await tenant.tree(), undo.findings]).toEqual([byHand, []]);
    await tenant.expectSound();
    await tenant.undo(undo);
    expect(await tenant.tree()).toBe(byHand);
    await tenant.expectSound();
  });

  test("outlasts the next file, until the source changes that value", async () => {
    const tenant = await api.tenant(SOUND);
    const wrong = await tenant.sync("A B>A C>B#Wrong D>B");
    await tenant.request({ worker: "C", field: "title", value: "Buyer" });
    await tenant.undo(wrong, true);
    await tenant.expectSound();
    await tenant.undo(wrong);

    await tenant.sync(SOUND);
    expect(await tenant.tree()).toBe("A B>A C>B#Buyer D>B");
    await tenant.sync("A B>A C>B#Planner D>B");
    expect(await tenant.tree()).toBe("A B>A C>B#Planner D>B");
  });
});
