import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { readGraph } from "../../src/directory/graph/read.js";
import { listItems } from "../../src/governance/access-reviews/items.js";
import { parseId } from "../../src/platform/ids.js";
import { Store } from "../publish/operations/store.js";
import { fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();
const HEADER = "id,name,manager,title,job code,department";
const ROWS = [
  "A,Hana Novak,,Chief,,Board",
  "B,Mateo Duarte,A,Lead,,Board",
  "C,=Noor,B,Buyer,BUY,Supply",
  "D,Lena Weber,B,Buyer,BUY,Supply",
  "E,Jonas Demir,A,Clerk,,Board",
];

async function setUp() {
  const store = new Store(await api.tenant([HEADER, ...ROWS]));
  const open = async (fields) =>
    parseId("review", (await store.run("open_review", { name: "Q1", ...fields })).result.reviewId);
  /** "C:B:pending": the person, their reviewer and the verdict. */
  const items = async (id: number) =>
    (await store.read((view) => listItems(view, id)))
      .map(({ person, reviewer, verdict }) => `${person.workerId}:${reviewer?.workerId ?? ""}:${verdict}`)
      .sort()
      .join(" ");
  return { store, tenant: store.tenant, open, items };
}

test("each reviewer gets their own list, a revocation takes effect, and the evidence says who decided what", async () => {
  const { store, tenant, open, items } = await setUp();
  await store.run("grant_resource", { team: "Supply", resource: "files" });
  await store.run("add_to_team", { team: "Supply", worker: "E" });
  const id = await open({ team: "Supply" });
  expect(await items(id)).toBe("A::pending B:A:pending C:B:pending D:B:pending E:A:pending");
  const [mateo, noor, admin] = [
    await api.person(tenant, "B"),
    await api.person(tenant, "C"),
    await api.client(tenant),
  ];
  const path = `/api/v1/reviews/c_${id}`;
  const decide = (client, workers, verdict, more = {}) =>
    client("POST", `${path}/decisions`, { workers, verdict, ...more });

  expect((await mateo("GET", `${path}/items`)).body.items.map(({ person }) => person.workerId)).toEqual([
    "C",
    "D",
  ]);
  expect([(await noor("GET", "/api/v1/reviews")).body.items, (await noor("GET", path)).status]).toEqual([
    [],
    404,
  ]);
  for (const worker of ["A", "B", "E", "nobody"])
    expect((await decide(mateo, [worker], "keep")).body.code).toBe("not_approver");
  expect((await decide(admin, ["A"], "keep", { reviewer: "A" })).body.code).toBe("own_approval");
  expect((await decide(admin, ["E"], "keep", { reviewer: "B" })).body.code).toBe("not_approver");

  await decide(admin, ["A"], "keep", { reviewer: "B" });
  await decide(mateo, ["D"], "keep");
  expect((await decide(mateo, ["C"], "revoke", { reason: "Moved on" })).body.counts).toMatchObject({
    pending: 0,
    kept: 2,
    revoked: 1,
  });
  expect((await decide(mateo, ["C"], "keep")).body.code).toBe("already_decided");
  await tenant.sync([HEADER, ...ROWS]);
  expect([await store.check("C"), await store.check("D"), await store.check("E")]).toEqual([
    "no_path",
    "team_path",
    "team_path",
  ]);

  await store.run("decide_review", { review: id, workers: ["B"], verdict: "keep", reviewer: "A" });
  await store.run("close_review", { review: id, revokeUndecided: true });
  expect(await store.check("E")).toBe("no_path");
  expect(await store.refusal("close_review", { review: id })).toContain("already_decided");
  const evidence = parse((await admin("GET", `${path}/evidence`)).body, { columns: true, bom: true });
  expect(evidence.map(({ workerId, basis, verdict }) => `${workerId} ${basis} ${verdict}`)).toEqual([
    "A inherited kept",
    "B inherited kept",
    "C department revoked",
    "D department kept",
    "E manual revoked",
  ]);
  expect(evidence[2]).toMatchObject({
    name: "'=Noor",
    decidedBy: "Mateo Duarte (B)",
    comment: "Moved on",
    actor: expect.stringContaining("token"),
  });
  await expect(api.database.query("update campaign_items set verdict = 'kept'")).rejects.toThrow(
    "never rewritten",
  );
  await tenant.expectSound();
});

test("a review of a role lists who had it in the period, with the title of the time, and follows the tree", async () => {
  const { store, tenant, open, items } = await setUp();
  const from = await clockOf(api.database);
  await store.run("set_record", { type: "role", subject: "BUY", attributes: { owner: "E" } });
  await store.run("set_record", { type: "role_assignment", subject: "E", object: "BUY" });
  const until = await clockOf(api.database);
  const later = [
    ...ROWS.filter((row) => !row.startsWith("D")).map((row) => row.replace("Buyer", "Senior")),
    "F,Amara Okafor,B,Buyer,BUY,Supply",
  ];
  await tenant.sync([HEADER, ...later]);

  const [past, present] = [
    await open({ role: "BUY", from, until }),
    await open({ role: "BUY", reviewers: "owner" }),
  ];

  expect([await items(past), await items(present)]).toEqual([
    "C:B:pending D::ended E:A:pending",
    "C:E:pending E:A:pending F:E:pending",
  ]);
  expect((await store.read((view) => listItems(view, past)))[0]?.title).toBe("Buyer");
  await store.run("reassign_member", { worker: "C", manager: "E" });
  await store.run("decide_review", { review: past, workers: ["C"], verdict: "revoke", reviewer: "E" });
  await store.run("decide_review", { review: past, workers: ["E"], verdict: "revoke", reviewer: "A" });
  expect(await store.read((view) => readGraph(view, "role_assignment"))).toHaveLength(1);
});

test("a review of a role lists who had it by a concurrent position, and can take it from them", async () => {
  const { store, tenant, open, items } = await setUp();
  const header = `${HEADER},position id,primary`;
  const rows = ROWS.map((row) => `${row},${row.charAt(0)}1,yes`);
  const from = await clockOf(api.database);
  await tenant.sync([header, ...rows, "B,Mateo Duarte,A,Buyer,BUY,Supply,B2,no"]);
  await tenant.sync([header, ...rows, "E,Jonas Demir,A,Buyer,BUY,Supply,E2,no"]);

  const review = await open({ role: "BUY", from });

  expect(await items(review)).toMatch(/^B:\w*:\w+ C:B:pending D:B:pending E:A:pending$/);
  await store.run("decide_review", { review, workers: ["E"], verdict: "revoke", reviewer: "A" });
  expect(await store.read((view) => readGraph(view, "role_assignment"))).toHaveLength(2);
});

test("a review of a provider's group lists its members", async () => {
  const { tenant, open, items } = await setUp();
  await tenant.request({ source: "hr", config: { kind: "csv", idSpace: "staff" } });
  await tenant.request({ source: "idp", config: { kind: "scim", idSpace: "staff" } });
  const provider = await providerOf(api, tenant);
  await provider.send("POST", "Groups", {
    displayName: "Admins",
    members: [{ value: await provider.add("E") }],
  });
  await publishBatch(tenant);

  expect(await items(await open({ team: "Admins" }))).toBe("A::pending E:A:pending");
});
