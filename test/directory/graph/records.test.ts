import { describe, expect, test } from "vitest";
import { holdsSomething } from "../../../src/quarantine/reports/report.js";
import { Store } from "../../publish/operations/store.js";
import { fileApi } from "../../support/api.js";
import { clockOf } from "../../support/database.js";
import { providerOf, publishBatch } from "../../support/provider.js";

const api = await fileApi();
const YEAR = new Date().getUTCFullYear() + 1;
const [MARCH, JUNE, AUGUST] = ["03", "06", "08"].map((month) => `${YEAR}-${month}-01`);

const HEADER =
  "id,name,email,manager,position id,primary,title,job code,department,cost center,dotted line manager";
const ROWS = [
  "A,Hana Novak,hana@example.com,,p1,,Chief,CEO,Board,,",
  "B,Mateo Duarte,mateo@example.com,A,p2,yes,Buyer,BUY,Supply/Europe,4100,noor@example.com",
  "B,Mateo Duarte,mateo@example.com,A,p3,no,Trainer,TRN,People,4100,noor@example.com",
  "C,Noor Haddad,noor@example.com,A,p4,,Buyer,BUY,Supply/Asia,,",
  "D,Lena Weber,lena@example.com,A,p5,,Clerk,,,4100,C",
];

async function setUp(rows = ROWS) {
  const store = new Store(await api.tenant([HEADER, ...rows]));
  const client = await api.client(store.tenant);
  const get = async (path: string) => (await client("GET", `/api/v1${path}`)).body;
  const set = (type, subject, object?, more = {}) =>
    store.run("set_record", { type, subject, object, ...more });
  /** "B>BUY" for each, in order. */
  const list = async (type: string, query = "") =>
    (await get(`/graph/${type}?${query}`)).items
      .map(({ subject, object }) =>
        [subject, object]
          .filter(Boolean)
          .map((node) => node.person?.workerId ?? node.ref)
          .join(">"),
      )
      .sort()
      .join(" ");
  const warnings = async () =>
    (await store.tenant.findings()).map(({ code, message }) => `${code}: ${message}`);
  return { store, tenant: store.tenant, client, get, set, list, warnings };
}

test("a feed fills roles, nested org units, teams, positions and dotted lines, each as of any moment", async () => {
  const { tenant, get, list } = await setUp();
  const before = await clockOf(api.database);
  await tenant.sync([HEADER, ...ROWS.slice(0, 3), ROWS[3].replace("BUY,Supply/Asia", "LEAD,Supply")]);

  expect([await list("role", `asOf=${before}`), await list("role")]).toEqual([
    "BUY CEO TRN",
    "BUY CEO LEAD TRN",
  ]);
  expect(await list("org_unit", `knownAt=${before}`)).toBe("4100 Board Supply Supply/Asia Supply/Europe");
  expect(await list("role_assignment", `object=BUY&asOf=${before}`)).toBe("B>BUY C>BUY");
  expect([await list("dotted_line", `object=C&asOf=${before}`), await list("dotted_line")]).toEqual([
    "B>C D>C",
    "B>C",
  ]);
  expect(await get("/people/B/context")).toMatchObject({
    chain: [{ workerId: "A" }],
    peers: [{ workerId: "C" }],
    positions: [
      { object: { ref: "p2" }, source: "hr", attributes: { primary: true, team: { name: "Supply/Europe" } } },
      { object: { ref: "p3" }, attributes: { primary: false, title: "Trainer" } },
    ],
    teams: [{ subject: { ref: "department:Supply/Europe" } }],
    orgUnits: ["Supply/Europe", "Supply", "4100"].map((ref) => ({ subject: { ref } })),
    roles: ["BUY", "TRN"].map((ref) => ({ object: { ref }, source: "hr" })),
  });
  expect((await tenant.events()).filter(({ type }) => type === "role.changed")).toMatchObject([
    { data: { workerId: "C", added: ["LEAD"], removed: ["BUY"] } },
  ]);
  await tenant.expectSound();
});

test("a concurrent position gives its role for as long as it lasts, and consumers are told", async () => {
  const { tenant, list } = await setUp();
  const [chief, buyer, trainer, ...others] = ROWS.map((row) => `${row},`);
  const sync = (...rows: string[]) => tenant.sync([`${HEADER},termination date`, chief, ...rows, ...others]);
  const trainers = (query = "") => list("role_assignment", `object=TRN&${query}`);

  await sync(buyer, trainer + JUNE);
  expect([await trainers(), await trainers(`asOf=${MARCH}`), await trainers(`asOf=${AUGUST}`)]).toEqual([
    "B>TRN",
    "B>TRN",
    "",
  ]);
  await tenant.request({ worker: "B", field: "status", value: "on_leave" });
  await sync(buyer.replace("yes", "no"), trainer.replace(",no,", ",yes,"));
  expect(await list("role_assignment", "subject=B")).toBe("B>BUY B>TRN");
  await sync(buyer, trainer.replace("TRN", '"Coach ""A"", 2"'));
  await sync(buyer);

  expect((await tenant.events()).filter(({ type }) => type === "role.changed")).toMatchObject([
    { data: { workerId: "B", added: ['Coach "A", 2'], removed: ["TRN"] } },
    { data: { workerId: "B", added: [], removed: ['Coach "A", 2'] } },
  ]);
  await tenant.expectSound();
});

test("what is stated by hand holds for its period, over the feed, and what was believed before can be read", async () => {
  const { store, tenant, get, set, list } = await setUp();
  await set("project", "apollo", undefined, {
    attributes: { name: "Apollo", sponsor: "A", expectedEnd: AUGUST },
  });
  await set("project_membership", "B", "apollo", {
    from: MARCH,
    until: AUGUST,
    attributes: { role: "Lead", allocation: 0.5 },
  });
  const before = await clockOf(api.database);
  await set("project_membership", "B", "apollo", {
    from: MARCH,
    until: JUNE,
    attributes: { allocation: null },
  });
  await set("org_unit", "4100", undefined, { attributes: { budget: 10, parent: "Supply" } });

  const membersOn = (query: string) => list("project_membership", query);
  expect([await membersOn(""), await membersOn(`asOf=${MARCH}`), await membersOn(`asOf=${JUNE}`)]).toEqual([
    "",
    "B>apollo",
    "",
  ]);
  expect(await membersOn(`asOf=${JUNE}&knownAt=${before}`)).toBe("B>apollo");
  expect((await get("/graph/project_membership/history")).items).toMatchObject([
    {
      attributes: { role: "Lead" },
      source: "manual",
      validFrom: `${MARCH}T00:00:00.000Z`,
      validTo: `${JUNE}T00:00:00.000Z`,
    },
  ]);
  expect((await get("/graph/org_unit?subject=4100")).items[0].attributes).toEqual({
    unitType: "cost_center",
    budget: 10,
    parent: { ref: "Supply", name: "Supply" },
  });
  expect((await get(`/search?q=mateo&asOf=${MARCH}`)).items).toMatchObject([
    { manager: { workerId: "A" }, projects: ["Apollo"] },
  ]);
  expect((await get("/search?q=apol")).entities).toEqual([
    { type: "project", ref: "apollo", name: "Apollo" },
  ]);

  expect((await store.run("end_record", { type: "project", subject: "apollo" })).steps).toEqual([
    'End the project "Apollo".',
    "End it for 1 person too.",
  ]);
  expect(await membersOn(`asOf=${MARCH}`)).toBe("");
  const told = (await tenant.events()).flatMap(({ type, data }) =>
    type === "graph.changed" ? `${data.subject} ${Boolean(data.after)}` : [],
  );
  expect(told).toEqual(["apollo true", "4100 true", "apollo false"]);
  await expect(
    tenant.select("update graph_versions set valid_to = null where tenant_id = $1"),
  ).rejects.toThrow("never rewritten");
});

test("a feed's role can be withheld and given back, and a role by hand ends with the employment", async () => {
  const { store, tenant, set, list } = await setUp();
  await store.run("end_record", { type: "role_assignment", subject: "C", object: "BUY" });
  await set("role_assignment", "D", "BUY");
  expect((await set("role_assignment", "D", "BUY")).steps).toEqual([]);
  await tenant.sync([HEADER, ...ROWS]);
  expect(await list("role_assignment", "object=BUY")).toBe("B>BUY D>BUY");

  for (const status of ["terminated", "active"])
    await tenant.sync([
      `${HEADER},status`,
      ...ROWS.map((row) => `${row},${row[0] === "D" ? status : "active"}`),
    ]);
  expect(await list("role_assignment", "object=BUY")).toBe("B>BUY");

  for (const worker of ["C", "D"]) await set("role_assignment", worker, "BUY");
  expect(await list("role_assignment", "object=BUY")).toBe("B>BUY C>BUY D>BUY");
});

test("links follow a merge, and its undoing", async () => {
  const { tenant, set, list } = await setUp();
  await set("role_assignment", "D", "CEO");
  await set("alternate", "A", undefined, { attributes: { alternate: "D" } });
  await tenant.request({ merge: ["C", "D"] });
  await set("role_assignment", "C", "CEO", { until: JUNE });
  expect(await list("role_assignment", "object=CEO")).toBe("A>CEO C>CEO");
  await tenant.request({ distinct: ["C", "D"] });
  expect(await list("role_assignment", "object=CEO")).toBe("A>CEO D>CEO");
});

test.each([
  [
    { type: "role", subject: "x", attributes: { ownr: "A" } },
    'invalid: attributes: has the unknown key "ownr". Did you mean',
  ],
  [
    { type: "project_membership", subject: "B", object: "x", attributes: { allocation: 2 } },
    "invalid: attributes.allocation",
  ],
  [{ type: "role_assignment", subject: "B" }, "invalid: object: Name the role"],
  [{ type: "role_assignment", subject: "B", object: "nope" }, 'not_found: There is no role "nope"'],
  [{ type: "role_assignment", subject: "B", object: "CEO", from: JUNE, until: MARCH }, "invalid: until"],
  [{ type: "dotted_line", subject: "B", object: "B" }, "self_management"],
  [{ type: "alternate", subject: "B", attributes: { alternate: "B" } }, "self_management"],
  [{ type: "org_unit", subject: "Supply", attributes: { parent: "Supply/Asia" } }, "cycle"],
  [{ type: "team", subject: "Board", attributes: { parent: "Board" } }, "cycle"],
  [{ type: "position", subject: "B", object: "p9", attributes: { primary: true } }, "second_primary"],
])("%j is refused", async (fields, refusal) => {
  expect(await (await setUp()).store.refusal("set_record", fields)).toContain(refusal);
});

test("a loop that would close only later is refused too", async () => {
  const { store, set } = await setUp();
  await set("org_unit", "Board", undefined, { from: JUNE, attributes: { parent: "Supply" } });
  const loop = { type: "org_unit", subject: "Supply", attributes: { parent: "Board" } } as const;
  expect(await store.refusal("set_record", loop)).toContain(`loop of org units on ${JUNE}`);
  await store.run("set_record", { ...loop, until: JUNE });
});

describe("findings", () => {
  test("a feed that gives a second primary position, or closes a loop of org units, is flagged until it is mended", async () => {
    const { tenant, set, warnings } = await setUp();
    await set("position", "C", "p9", { attributes: { primary: true } });
    await set("org_unit", "Board/Audit");
    await set("org_unit", "Board", undefined, { attributes: { parent: "Board/Audit" } });
    expect(await warnings()).toEqual([]);

    const wrong = ROWS.map((row) =>
      row.replace(",no,", ",yes,").replace("p4,,", "p4,yes,").replace("Clerk,,,", "Clerk,,Board/Audit,"),
    );
    const report = await tenant.sync([HEADER, ...wrong]);

    expect((await warnings()).sort()).toEqual([
      'org_unit_cycle: The org units "Board" and "Board/Audit" are nested in each other.',
      "second_primary: Mateo Duarte (B) has more than one primary position. The largest counts.",
      "second_primary: Noor Haddad (C) has a primary position by hand, and another besides.",
    ]);
    expect([report.findings.length, holdsSomething(report)]).toEqual([3, false]);
    expect((await tenant.sync([HEADER, ...ROWS])).findings).toEqual([]);
    await tenant.expectSound();
  });

  test("groups are orphaned until one above them has an owner or an org unit, and a loop of them is flagged", async () => {
    const { tenant, set, warnings } = await setUp();
    const provider = await providerOf(api, tenant);
    const group = async (displayName: string, ...ids: string[]) =>
      (await provider.send("POST", "Groups", { displayName, members: ids.map((value) => ({ value })) })).id;
    const inner = await group("Inner");
    const outer = await group("Outer", inner);
    await group("Outer/Path");
    await publishBatch(tenant);
    expect(await warnings()).toEqual([
      'orphaned_team: The teams "Inner", "Outer" and "Outer/Path" have neither an owner nor an org unit.',
    ]);

    expect(
      (await set("team", "Outer", undefined, { attributes: { orgUnit: "4100" } })).effect?.closed,
    ).toHaveLength(1);
    await provider.patch(`Groups/${inner}`, { op: "add", path: "members", value: [{ value: outer }] });
    await publishBatch(tenant);
    expect(await warnings()).toEqual(['team_cycle: The teams "Inner" and "Outer" are nested in each other.']);
  });

  test("a team whose owner leaves is orphaned, and one that is set aside comes back when another joins it", async () => {
    const { store, tenant, warnings } = await setUp();
    await store.run("create_team", { name: "Audit", owner: "D" });
    await store.run("create_team", { name: "Risk", owner: "C" });
    expect((await tenant.sync([HEADER, ...ROWS.slice(0, 4)])).findings).toMatchObject([
      { code: "orphaned_team" },
    ]);
    expect((await tenant.decide("orphaned_team", { kind: "dismiss" })).findings).toEqual([]);
    await tenant.sync([HEADER, ...ROWS.slice(0, 3)]);
    expect(await warnings()).toEqual([expect.stringContaining('"Audit" and "Risk"')]);
  });
});

test("a resource leads to its team, an owner from the team above if need be, and an alternate", async () => {
  const { store, tenant, get, set } = await setUp();
  await store.run("grant_resource", { team: "Supply/Asia", resource: "erp" });
  await store.run("create_team", { name: "Supply", owner: "B" });
  const owners = async () => {
    const [{ owner, alternate, contact }] = (await get("/ownership?resource=erp")).items;
    return [owner, alternate, contact].map((one) => one?.workerId ?? "-").join(" ");
  };

  expect(await owners()).toBe("- - -");
  await set("team", "Supply/Asia", undefined, { attributes: { parent: "Supply", purpose: "Buys in Asia" } });
  expect(await owners()).toBe("B A B");
  await set("alternate", "B", undefined, { attributes: { alternate: "D" } });
  await tenant.request({ worker: "B", field: "status", value: "on_leave" });
  expect(await owners()).toBe("B D D");
  await set("team", "Supply", undefined, { attributes: { alternate: "C" } });
  expect(await owners()).toBe("B C C");
});

test("someone with no department is shown in the teams of their cost centre, with none of their access", async () => {
  const { store, get, set } = await setUp();
  await store.createTeam("Audit", "C");
  await set("team", "Audit", undefined, { attributes: { orgUnit: "4100" } });
  expect((await get("/people/D/context")).teams).toMatchObject([
    { subject: { name: "Audit" }, source: "inferred" },
  ]);
  expect(await store.check("D")).toBe("no_path");
});

test("a concurrent position has its own dates, and is never shown as a second primary", async () => {
  const tenant = await api.tenant([
    "id,manager,position id,primary,fte,hire date,termination date",
    "A,,p1,yes,1,2020-01-01,",
    "A,,p2,yes,0.2,2024-03-01,2071-01-31",
  ]);

  const { body } = await (await api.client(tenant))("GET", "/api/v1/people/A/context");

  expect(body.positions).toMatchObject([
    { attributes: { primary: true }, validTo: null },
    {
      attributes: { primary: false },
      validFrom: "2024-03-01T00:00:00.000Z",
      validTo: "2071-02-01T00:00:00.000Z",
    },
  ]);
});

test("a person's context has the purpose of their team", async () => {
  const { get, set } = await setUp();

  await set("team", "Supply/Asia", undefined, { attributes: { purpose: "Buys in Asia" } });

  expect((await get("/people/C/context")).teams).toMatchObject([{ attributes: { purpose: "Buys in Asia" } }]);
});

test("two teams of one source that share a name are told apart by id", async () => {
  const { store, tenant } = await setUp();
  for (const name of ["Audit", "Other"]) await store.run("create_team", { name, owner: "A" });
  const [{ id }] = await tenant.select(
    `update team_names set name = 'Audit'
     where name = 'Other' and team_id in (select teams.id from teams, sources where sources.id = source_id and tenant_id = $1)
     returning team_id as id`,
  );

  await expect(store.team("Audit")).rejects.toThrow(`"#${id}"`);
  await store.run("add_to_team", { team: `#${id}`, worker: "A" });
  expect(await store.team(`#${id}`)).toBe("A");
});

describe("a record that has an end", () => {
  const attributes = { name: "Auditor", permissions: ["ledger:read"] };
  async function setUpRole() {
    const tools = await setUp();
    await tools.set("role", "aud", undefined, { attributes, from: MARCH, until: JUNE });
    const at = async (asOf: string) =>
      (await tools.get(`/graph/role?subject=aud&asOf=${asOf}`)).items.map((role) => role.attributes);
    const change = (fields: object) => tools.set("role", "aud", undefined, fields);
    return { ...tools, at, change };
  }

  test("keeps it when an attribute is set, and is extended whole", async () => {
    const { tenant, at, change } = await setUpRole();
    const renamed = { ...attributes, name: "Examiner" };

    await change({ from: MARCH, attributes: { name: "Examiner" } });
    expect([await at(MARCH), await at(JUNE)]).toEqual([[renamed], []]);
    await change({ from: MARCH, until: AUGUST });
    expect([await at(JUNE), await at(AUGUST)]).toEqual([[renamed], []]);
    await change({ from: MARCH });
    expect(await at(AUGUST)).toEqual([renamed]);
    await tenant.expectSound();
  });

  test("is moved with its links, and an edit leaves a later change of the same attribute", async () => {
    const { tenant, set, list, at, change } = await setUpRole();
    const [april, may] = [`${YEAR}-04-01`, `${YEAR}-05-01`];
    await set("role_assignment", "D", "aud", { from: MARCH });
    await change({ from: may, attributes: { name: "Examiner" } });

    const { steps } = await change({
      edit: { at: MARCH, start: april, end: AUGUST },
      attributes: { name: "Checker", permissions: [] },
    });

    expect(steps.slice(0, 2)).toEqual([
      `Let the role "Auditor" start on ${april} and end on ${AUGUST}.`,
      `Take it from 1 person from ${MARCH} until ${april}.`,
    ]);
    expect([await at(MARCH), await at(april), await at(JUNE), await at(AUGUST)]).toEqual([
      [],
      [{ name: "Checker", permissions: [] }],
      [{ name: "Examiner", permissions: [] }],
      [],
    ]);
    const holders = (asOf: string) => list("role_assignment", `object=aud&asOf=${asOf}`);
    expect([await holders(MARCH), await holders(april)]).toEqual(["", "D>aud"]);
    await tenant.expectSound();
  });

  test("refuses an edit that cannot hold, and a new role with its code or a feed's", async () => {
    const { store } = await setUpRole();
    const refusal = (fields: object) =>
      store.refusal("set_record", { type: "role", subject: "aud", ...fields });

    expect(await refusal({ edit: { at: AUGUST } })).toContain("in the meantime");
    expect(await refusal({ edit: { at: MARCH, start: AUGUST } })).toContain("not after its start");
    expect(await refusal({ edit: { at: MARCH }, until: AUGUST })).toContain("edit.end");
    expect(await refusal({ edit: { at: MARCH }, from: AUGUST, attributes })).toContain(`It ends on ${JUNE}`);
    expect(await refusal({ isNew: true })).toContain('already in use by "Auditor"');
    expect(await refusal({ isNew: true, subject: "BUY" })).toContain("already in use");
  });
});
