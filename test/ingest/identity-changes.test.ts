import { describe, expect, test } from "vitest";
import { isSomeoneElse } from "../../src/engine/claims/same-person.js";
import { erase, placesOf } from "../governance/privacy/everywhere.js";
import { fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { EVERYTHING, grantEverything, NOTHING } from "../support/grants.js";
import { providerOf, publishBatch } from "../support/provider.js";
import type { TestTenant } from "../support/tenant.js";

const api = await fileApi();

const HEADER = "id,name,email,manager,status";
const row = (id: string, name: string, manager = "1", status = "active") =>
  `${id},${name},${name.toLowerCase().replace(" ", ".")}@example.com,${manager},${status}`;
const roster = (...rows: string[]) => [HEADER, row("1", "Ida Holm", ""), ...rows];
const [CLERK, INTERN] = ["Petra Lind", "Tom Okafor"];
const POSTS = { mapping: { ids: "posts" } } as const;

const namesIn = async (tenant: TestTenant, query = {}) =>
  (await tenant.members(query)).map(({ workerId, name }) => `${workerId} ${name}`).slice(1);
const personOf = async (tenant: TestTenant, id: string, query = {}) =>
  (await tenant.members(query)).find(({ workerId }) => workerId === id)?.personId;

test.each([
  ["Ana Ruiz", "ana@a", "Tom Okafor", "tom@a", true],
  ["Ann Lee", "ann@a", "Tom Lee", "tom@a", true],
  ["Dr Ana Ruiz", "ana@a", "Dr Tom Okafor", "tom@a", true],
  ["Ana Ruiz", undefined, "Tom Okafor", undefined, true],
  ["Ana Ruiz", "ana.ruiz@a", "Ana López", "ana.lopez@a", false],
  ["Ruiz, Ana", "ana.ruiz@a", "López, Ana", "ana.lopez@a", false],
  ["Ana Ruiz", "ana@a", "RUIZ Ana María", "amr@b", false],
  ["A. Ruiz", "ana@a", "Ana Ruiz", "ana@b", false],
  ["Bob Smith", "bob@a", "Robert Smith", "BOB@a", false],
  ["Bob Smith", undefined, "Robert Smith", undefined, false],
  ["Ana Ruiz", "ana@a", undefined, "tom@a", false],
])("%s <%s>, then %s <%s>: someone else is %s", (name, email, nextName, nextEmail, expected) => {
  expect(isSomeoneElse({ name, email }, { name: nextName, email: nextEmail })).toBe(expected);
});

describe("two rows that swap ids", () => {
  test.each([
    [CLERK, INTERN],
    ["Ana Ruiz", "Ana Berg"],
  ])("are held, and nothing moves from %s to %s", async (clerk, intern) => {
    const sound = roster(row("2", clerk), row("3", intern));
    const tenant = await api.tenant(sound);
    const holdings = await grantEverything(api, tenant, "2");
    const swapped = roster(row("3", clerk), row("2", intern));

    const { findings } = await tenant.sync(swapped);
    await tenant.sync(swapped);
    await tenant.sync([HEADER, row("2", intern)], { incremental: true });

    expect(findings[0]).toMatchObject({ code: "identity_changed", workers: ["2"], lines: [4] });
    expect(findings[0].message).toMatch(new RegExp(`belongs to ${clerk} .* now names ${intern}`));
    expect(await tenant.errors()).toEqual(["identity_changed 2", "identity_changed 3"]);
    expect([await namesIn(tenant), await holdings()]).toEqual([[`2 ${clerk}`, `3 ${intern}`], EVERYTHING]);

    expect((await tenant.sync(sound)).findings).toEqual([]);
    await tenant.expectSound();
  });

  test("neither end a member's access nor bring back a leaver", async () => {
    const tenant = await api.tenant(roster(row("2", CLERK), row("3", INTERN, "1", "terminated")));

    await tenant.sync(roster(row("3", CLERK), row("2", INTERN, "1", "terminated")));

    expect(await namesIn(tenant)).toEqual([`2 ${CLERK}`]);
    expect(await tenant.errors()).toEqual(["identity_changed 2", "identity_changed 3"]);
  });

  test("take along neither the reports who name them by email nor another source's account", async () => {
    const byEmail = (clerk: string, intern: string) => [
      HEADER,
      row("1", "Ida Holm", ""),
      row(clerk, CLERK, "ida.holm@example.com"),
      row(intern, INTERN, "ida.holm@example.com"),
      row("4", "Bo Berg", "petra.lind@example.com"),
    ];
    const tenant = await api.tenant(byEmail("2", "3"));

    await tenant.sync(byEmail("3", "2"));
    await tenant.sync(["id,name,email,title", `p,${CLERK},petra.lind@example.com,Clerk`], { source: "idp" });

    expect(await tenant.errors()).toEqual(["identity_changed 2", "identity_changed 3"]);
    expect(await tenant.tree()).toBe("1 2>1#Clerk 3>1 4>2");
  });
});

test("a marriage changes the surname and the email with no question", async () => {
  const tenant = await api.tenant(roster(row("2", CLERK)));
  const person = await personOf(tenant, "2");

  const { findings } = await tenant.sync(roster(row("2", "Petra Novak")));

  expect([findings, await namesIn(tenant), await personOf(tenant, "2")]).toEqual([
    [],
    ["2 Petra Novak"],
    person,
  ]);
});

describe("an operator's answer", () => {
  async function setUp() {
    const tenant = await api.tenant(roster(row("2", CLERK), row("4", "Bo Berg", "2")));
    const holdings = await grantEverything(api, tenant, "2");
    const [person, before] = [await personOf(tenant, "2"), await clockOf(api.database)];
    const changed = roster(row("2", INTERN), row("4", "Bo Berg", "2"));
    await tenant.sync(changed);
    return { tenant, holdings, person, before, changed };
  }

  test("same person: they keep all that they had, and are not asked about again", async () => {
    const { tenant, holdings, person, changed } = await setUp();

    await tenant.decide("identity_changed", { kind: "same_person" });

    expect((await tenant.sync(changed)).findings).toEqual([]);
    expect([await namesIn(tenant), await personOf(tenant, "2")]).toEqual([
      [`2 ${INTERN}`, "4 Bo Berg"],
      person,
    ]);
    expect(await holdings()).toEqual(EVERYTHING);
    await tenant.expectSound();
  });

  test("new person: they get the id and the reports, and nothing else", async () => {
    const { tenant, holdings, person, before, changed } = await setUp();

    const preview = await tenant.decide("identity_changed", { kind: "new_person" }, true);
    expect(await tenant.errors()).toEqual(["identity_changed 2"]);
    await tenant.decide("identity_changed", { kind: "new_person" });

    expect(preview.changes).toMatchObject({
      joiners: [{ workerId: "2", name: INTERN }],
      leavers: [{ workerId: "2", name: CLERK }],
    });
    expect((await tenant.sync(changed)).findings.filter(({ severity }) => severity === "error")).toEqual([]);
    expect([await tenant.tree(), await holdings()]).toEqual(["1 2>1 4>2", { ...NOTHING, title: null }]);
    expect(await personOf(tenant, "2")).not.toBe(person);
    expect(await namesIn(tenant, { asOf: before })).toEqual([`2 ${CLERK}`, "4 Bo Berg"]);
    expect(await personOf(tenant, "2", { asOf: before })).toBe(person);
    await tenant.expectSound();
  });

  test("fits no other finding", async () => {
    const tenant = await api.tenant("A B>Z C>A");

    await expect(tenant.decide("manager_not_found", { kind: "new_person" })).rejects.toThrow(
      "does not apply",
    );
  });
});

test("an id that is used again after a termination is a new person's", async () => {
  const tenant = await api.tenant(roster(row("2", CLERK)));
  const person = await personOf(tenant, "2");
  await tenant.sync(roster(row("2", CLERK, "1", "terminated")));

  const { findings } = await tenant.sync(roster(row("2", INTERN)));

  expect([findings, await namesIn(tenant)]).toEqual([[], [`2 ${INTERN}`]]);
  expect(await personOf(tenant, "2")).not.toBe(person);
  expect(await tenant.timeline("2")).toHaveLength(1);
  await tenant.expectSound();
});

test("a new person is not taken for the account of the one before, in a source that shares the ids", async () => {
  const tenant = await api.tenant();
  for (const [source, role] of [
    ["hr", "hris"],
    ["idp", "idp"],
  ] as const)
    await tenant.request({ source, config: { kind: "csv", role, idSpace: "staff" } });
  await tenant.sync(roster(row("2", CLERK)));
  await tenant.sync(["id,name,title", `2,${CLERK},Clerk`], { source: "idp" });

  await tenant.sync(roster(row("2", INTERN)), POSTS);

  expect([await tenant.tree(), await namesIn(tenant)]).toEqual(["1 2>1", [`2 ${INTERN}`]]);
  await tenant.expectSound();
});

describe("where ids are posts", () => {
  const post = (name: string) => [
    HEADER,
    row("1", "Ida Holm", ""),
    `2,${name},desk@example.com,1,active`,
    row("3", "Bo Berg", "2"),
  ];
  const MONTHS = { "2024-03-01": CLERK, "2024-09-01": INTERN };

  test.each([[Object.keys(MONTHS)], [Object.keys(MONTHS).reverse()]])(
    "another name is a new person with no question, in the order %j",
    async (days) => {
      const tenant = await api.tenant();
      for (const effective of days) await tenant.sync(post(MONTHS[effective]), { ...POSTS, effective });
      const holders = () => Promise.all(Object.keys(MONTHS).map((asOf) => personOf(tenant, "2", { asOf })));
      const [first, second] = await holders();
      const writes = await tenant.countWrites();
      for (const effective of days) await tenant.sync(post(MONTHS[effective]), { ...POSTS, effective });

      expect(first).not.toBe(second);
      for (const [asOf, name] of Object.entries(MONTHS)) {
        expect(await namesIn(tenant, { asOf })).toEqual([`2 ${name}`, "3 Bo Berg"]);
        expect(await tenant.tree({ asOf })).toBe("1 2>1 3>2");
      }
      expect([await holders(), await tenant.countWrites(), await tenant.errors()]).toEqual([
        [first, second],
        writes,
        [],
      ]);
      await tenant.expectSound();
    },
  );

  test("someone who comes back to a post is the person they were, and the head's post passes on too", async () => {
    const tenant = await api.tenant();
    await tenant.sync(post(CLERK), POSTS);
    const person = await personOf(tenant, "2");

    await tenant.sync(post(INTERN), POSTS);
    await tenant.sync(post(CLERK).with(1, row("1", "Zoë Ek", "")), POSTS);

    expect([await personOf(tenant, "2"), await tenant.tree(), await tenant.errors()]).toEqual([
      person,
      "1 2>1 3>2",
      [],
    ]);
    expect((await tenant.members())[0].name).toBe("Zoë Ek");
    await tenant.expectSound();
  });
});

test("a provider's account that gets another person's name is held, and can still be switched off", async () => {
  const tenant = await api.tenant();
  const { add, patch } = await providerOf(api, tenant);
  const user = await add("B", await add("A"), { displayName: CLERK });
  await publishBatch(tenant);
  const replace = async (value: object) => {
    await patch(`Users/${user}`, { op: "replace", value });
    await publishBatch(tenant);
  };

  await replace({ displayName: INTERN, userName: "tom@example.com" });
  expect([await tenant.errors(), await namesIn(tenant)]).toEqual([["identity_changed B"], [`B ${CLERK}`]]);
  await replace({ active: false });

  expect([await tenant.tree(), await tenant.errors()]).toEqual(["A B>A:suspended", []]);
  await tenant.expectSound();
});

describe("erasure", () => {
  test.each([
    ["former", "Quilla Vantongeren", "Ysolde Marchetti"],
    ["latest", "Ottoline Brandvold", "Evander Szczepan"],
  ])("of the %s holder of an id leaves the other", async (which, first, second) => {
    const tenant = await api.tenant(roster(row("2", first), row("3", "Bo Berg")));
    const former = await personOf(tenant, "2");
    await tenant.sync(roster(row("2", second), row("3", "Bo Berg")));
    await tenant.decide("identity_changed", { kind: "new_person" });
    if (which === "latest") await tenant.sync(roster(row("3", "Bo Berg")));
    const [erased, other] = (which === "former" ? [first, second] : [second, first]).map(
      (name) => new RegExp(name.split(" ")[1], "i"),
    );

    await erase(tenant, which === "former" ? former : "2");

    expect(await placesOf(tenant, erased)).toEqual([]);
    expect(await placesOf(tenant, other)).toEqual(
      expect.arrayContaining(["payload", "person_versions.name"]),
    );
    if (which === "former") await tenant.sync(roster(row("2", second), row("3", "Bo Berg")));
    expect(await tenant.tree()).toBe(which === "former" ? "1 2>1 3>1" : "1 3>1");
    await tenant.expectSound();
  });
});
