import { describe, expect, test } from "vitest";
import { readProfile } from "../../src/directory/people/profile.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { namesDisagree } from "../../src/engine/claims/same-person.js";
import { recordLogin } from "../../src/ingest/logins/record.js";
import { fileApi } from "../support/api.js";
import { ENTERPRISE, providerOf, publishBatch } from "../support/provider.js";
import { publishWebhooks } from "../support/sender.js";
import type { TestTenant } from "../support/tenant.js";

const api = await fileApi();

const HEADER = "id,name,email,manager,status";
const HR = [
  HEADER,
  "1,Ines Mota,ines@example.com,,Active",
  "2,Omar Said,omar@example.com,1,Active",
  "3,Sam Reed,sam@example.com,2,Active",
];
const SAM_LEFT = [...HR.slice(0, 3), "3,Sam Reed,sam@example.com,2,Terminated"];
const AGENCY = { source: "agency" };

const idOf = async (tenant: TestTenant, worker: string) =>
  (await readProfile(api.database, tenant.id, worker)).personId;

test.each([
  ["Ines Mota", "MOTA, Inês", false, false],
  ["Ines Mota", "Ines C. Mota", false, false],
  ["Ines Mota", "I. Mota", false, false],
  ["Robert Hall", "Bob Hall", false, false],
  ["Chris Hall", "Christopher Hall", false, false],
  ["Sean O'Neill", "Sean ONeill", false, false],
  ["Søren Müller", "Soren Mueller", false, false],
  ["Ines Mota", undefined, false, false],
  ["Ines Mota", "imota@example.com", false, false],
  ["Sam Reed", "Sam Patel", true, false],
  ["Bo Li", "Bo Lind", true, false],
  ["Ines Mota", "Rui Mota", true, true],
  ["Paul Mota", "Paula Mota", true, true],
  ["I. Mota", "Ivan Petrov", true, true],
  ["王 明", "王 芳", true, true],
])("%s and %s disagree: %s, and where a new surname is allowed: %s", (one, other, strictly, leniently) => {
  for (const [a, b] of [
    [one, other],
    [other, one],
  ]) {
    const answers = [false, true].map((allowNewSurname) =>
      namesDisagree({ name: a }, { name: b }, { allowNewSurname }),
    );
    expect(answers).toEqual([strictly, leniently]);
  }
});

describe("an address that two sources give to different names", () => {
  const TEMP = ["id,name,email,manager email", "T1,Lena Voss,omar@example.com,ines@example.com"];

  test.each([
    ["merge", "1 2>1 3>2"],
    ["distinct", "1 2>1 3>2 T1>1"],
  ])("makes two people, and a finding that takes the decision %s", async (kind, tree) => {
    const tenant = await api.tenant(HR);

    const { findings } = await tenant.sync(TEMP, AGENCY);
    expect(await tenant.tree()).toBe("1 2>1 3>2 T1>1");
    expect(findings).toMatchObject([{ code: "possible_duplicate", workers: ["T1", "2"] }]);
    await tenant.decide("possible_duplicate", { kind });

    expect([await tenant.tree(), await tenant.findings()]).toEqual([tree, []]);
    await tenant.expectSound();
  });

  test.each([
    ["T1", "1 2>1 3>2 T1>1"],
    ["3", "1 2>1 3>2"],
  ])("joins two Sams only if their ids are equal too: %s", async (id, tree) => {
    const tenant = await api.tenant(HR);

    await tenant.sync([TEMP[0], `${id},Sam Patel,sam@example.com,ines@example.com`], AGENCY);

    expect(await tenant.tree()).toBe(tree);
  });

  test("is asked about where the second name comes after the join", async () => {
    const tenant = await api.tenant(HR);
    await tenant.sync(["id,email", "T1,omar@example.com"], AGENCY);

    const { findings } = await tenant.sync(["id,name", "T1,Lena Voss"], { ...AGENCY, incremental: true });

    expect(findings).toMatchObject([
      { code: "duplicate_email", remedy: expect.stringContaining("person distinct agency:T1 hr:2") },
    ]);
  });

  test("is not joined by way of a third record that has no name", async () => {
    const tenant = await api.tenant(HR);
    await tenant.sync(["id,email", "u2,omar@example.com"], { source: "badges" });

    await tenant.sync(TEMP, AGENCY);

    expect(await tenant.tree()).toBe("1 2>1 3>2 T1>1");
  });
});

test("a manager's id that HR lacks is not looked for among an agency's", async () => {
  const tenant = await api.tenant(HR);
  await tenant.sync(["id,name,manager email", "502,Lena Voss,ines@example.com"], AGENCY);

  await tenant.sync([...HR, "4,Paz Gil,paz@example.com,502,Active"]);

  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>2 502>1", ["manager_not_found 4"]]);
});

test("a leaver's id under another name and email is a new person", async () => {
  const tenant = await api.tenant(HR, SAM_LEFT);
  const leaver = await idOf(tenant, "3");

  await tenant.sync([...HR.slice(0, 3), "3,Paz Gil,paz@example.com,2,Active"]);

  expect(await tenant.tree()).toBe("1 2>1 3>2");
  expect(await idOf(tenant, "3")).not.toBe(leaver);
});

describe("a newcomer who is pushed with a leaver's address", () => {
  const user = (displayName: string, more = {}) => ({
    userName: "sam@example.com",
    displayName,
    active: true,
    [ENTERPRISE]: { manager: "omar@example.com" },
    ...more,
  });

  test.each([
    ["a new account has another name", "DELETE", {}, user("Sam Patel"), true],
    ["the old account is given another name", "PUT", {}, user("Paz Gil"), true],
    [
      "the old account is given another subject",
      "PUT",
      { externalId: "a" },
      user("Sam Reed", { externalId: "b" }),
      true,
    ],
    ["it is the leaver again", "DELETE", {}, user("Sam Reed"), false],
  ])("where %s", async (_, how, ids, next, isNew) => {
    const tenant = await api.tenant(HR);
    const { send, set } = await providerOf(api, tenant);
    const { id } = await send("POST", "Users", user("Sam Reed", ids));
    await publishBatch(tenant);
    const leaver = await idOf(tenant, "3");
    await tenant.sync(SAM_LEFT);
    await (how === "PUT" ? set(id, "active", false) : send("DELETE", `Users/${id}`));
    await publishBatch(tenant);

    await (how === "PUT" ? send("PUT", `Users/${id}`, next) : send("POST", "Users", next));
    await publishBatch(tenant);

    const holders = (await tenant.members()).filter(({ email }) => email === "sam@example.com");
    expect(holders).toMatchObject(isNew ? [{ name: next.displayName, status: "active" }] : []);
    expect(holders[0]?.personId).not.toBe(leaver);
    await tenant.expectSound();
  });
});

describe("a log-in", () => {
  async function withLogins(...feeds: string[][]) {
    const tenant = await api.tenant(...feeds);
    await tenant.request({
      source: "sso",
      config: { kind: "oidc", url: "https://idp.example", clientId: "a" },
    });
    async function logIn(id: string, name: string, email = "sam@example.com") {
      const source = await getSource(api.database, tenant.id, "sso");
      await recordLogin(api.database, source, { id, name, email, manager: "ines@example.com" });
      await publishWebhooks(tenant);
      return tenant.tree();
    }
    return { tenant, logIn };
  }

  test("with a leaver's address is a new person if its name or its subject differs", async () => {
    const { tenant, logIn } = await withLogins(HR, SAM_LEFT);

    expect(await logIn("s1", "Sam Reed")).toBe("1 2>1");
    expect(await logIn("s1", "Sam Renamed")).toBe("1 2>1");
    expect(await logIn("s2", "Sam Reed")).toBe("1 2>1 s2>1");
    await tenant.expectSound();
    expect(await (await withLogins(HR, SAM_LEFT)).logIn("s3", "Sam Patel")).toBe("1 2>1 s3>1");
  });

  test("with a colleague's address is not that colleague, and an operator is asked", async () => {
    const { tenant, logIn } = await withLogins(HR);

    expect(await logIn("s4", "Lena Voss", "omar@example.com")).toBe("1 2>1 3>2 s4>1");
    expect(await tenant.findings()).toMatchObject([{ code: "possible_duplicate" }]);
  });
});

describe("an output that has a worker id", () => {
  test("has its source and personId, where two sources use the same ids", async () => {
    const tenant = await api.tenant(HR);
    const from = new Date().toISOString();
    const temps = ["id,name,department,manager", "1,Gil Roy,Temps,3", "2,Hal Ng,Temps,2"];
    const { runId } = await tenant.sync(temps, { ...AGENCY, mapping: { managerSource: "hr" } });
    await tenant.request({ worker: "agency:2", field: "title", value: "Porter" });
    const client = await api.client(tenant, "viewer");
    const get = async (path: string) => (await client("GET", `/api/v1/${path}`)).body;
    const hal = { workerId: "2", source: "agency", personId: await idOf(tenant, "agency:2") };
    const omar = { workerId: "2", source: "hr", personId: await idOf(tenant, "hr:2") };
    const updates = (await tenant.events()).filter(({ type }) => type === "person.updated");

    const lists = {
      export: await tenant.exported(),
      tree: (await get("tree")).items,
      diff: (await get(`diff?from=${from}`)).joiners,
      run: (await get(`runs/${runId}/changes`)).items,
      team: (await get("teams/Temps/members")).items,
      cards: (await get("teams/Temps/members?show=people")).items.map(({ person }) => person),
      overrides: (await get("overrides")).items,
      profile: [await get("people/agency:2")],
      events: updates.map(({ data }) => ({ ...data, ...data.after })),
      preview: (await tenant.sync(temps.slice(0, 2), { ...AGENCY, dryRun: true })).changes?.leavers,
    };

    for (const [name, list] of Object.entries(lists))
      expect(list, name).toContainEqual(expect.objectContaining(hal));
    expect(lists.export.filter(({ workerId }) => workerId === "2")).toMatchObject([
      omar,
      { ...hal, managerPersonId: omar.personId },
    ]);
    await tenant.expectSound();
  });

  test("follows a person whom HR takes over under the same id, and keeps what was known before", async () => {
    const tenant = await api.tenant();
    await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });
    await tenant.sync(HR, { source: "idp" });
    const knownAt = new Date().toISOString();

    await tenant.sync(HR);

    const sourcesOf = async (query = {}) => (await tenant.members(query)).map(({ source }) => source).join();
    expect([await sourcesOf({ knownAt }), await sourcesOf()]).toEqual(["idp,idp,idp", "hr,hr,hr"]);
    await tenant.expectSound();
  });
});
