import { describe, expect, test } from "vitest";
import { getSource } from "../../src/directory/tenants/sources.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const HEADER = "id,name,email,manager";
const row = (id: string, name: string, manager = "") =>
  `${id},${name},${name.toLowerCase()}@example.com,${manager}`;
const HR = [
  HEADER,
  row("1", "Hana"),
  row("2", "Omar", "1"),
  row("3", "Pia", "1"),
  row("4", "Uma", "3"),
  row("5", "Wen", "2"),
];
const agency = { source: "agency" };

/** Ids repeat between the sources, so people go by name. */
async function linksOf(tenant: TestTenant, ...names: string[]) {
  const links = await tenant.select(
    `select person.name, manager.name as manager
     from memberships
     join person_versions person on person.person_id = memberships.person_id
     join person_versions manager on manager.person_id = memberships.manager_id
     where person.tenant_id = $1`,
  );
  return names.map((name) => links.find((link) => link.name === name)?.manager);
}

async function pinnedFor(tenant: TestTenant, source: string) {
  return (await getSource(database, tenant.id, source)).pin?.mapping.managerSource;
}

describe("an id that dangles in HR's file does not find an agency's worker", () => {
  const temp = [HEADER, row("77", "Tess", "hana@example.com")];
  const dangling = [...HR, row("6", "Yuri", "77")];

  test.each([
    ["who comes later", [dangling, temp]],
    ["who came first", [temp, dangling]],
    ["who came before the id did", [HR, temp, dangling]],
  ])("%s", async (_, files) => {
    const tenant = await TestTenant.create(database);
    for (const file of files) await tenant.sync(file, file === temp ? agency : {});

    expect(await linksOf(tenant, "Tess", "Yuri")).toEqual(["Hana", undefined]);
    expect(await tenant.errors()).toEqual(["manager_not_found 6"]);
    expect((await tenant.findings())[0]?.remedy).toContain('looked for in "hr"');
    await tenant.expectSound();
  });
});

describe("a source's first full sync finds whose ids its manager column holds", () => {
  test("HR's, though the source has the same ids itself, and keeps to that", async () => {
    const tenant = await TestTenant.create(database, HR);
    const temps = [HEADER, row("1", "Tess", "4"), row("2", "Theo", "5"), row("3", "Tova", "2")];

    const report = await tenant.sync(temps, agency);
    expect(await linksOf(tenant, "Tess", "Theo", "Tova")).toEqual(["Uma", "Wen", "Omar"]);
    expect([report.findings, await pinnedFor(tenant, "agency")]).toEqual([[], "hr"]);
    expect(report.layout.notes).toEqual([expect.stringContaining('looked for in the source "hr"')]);

    await tenant.sync([HEADER, row("1", "Tess", "1"), row("2", "Theo", "1"), row("3", "Tova", "2")], agency);
    expect(await linksOf(tenant, "Tess", "Theo", "Tova")).toEqual(["Hana", "Hana", "Omar"]);
    await tenant.expectSound();
  });

  test("HR's and its own, where their ids differ in form", async () => {
    const tenant = await TestTenant.create(database, HR);
    await tenant.sync(
      [HEADER, row("T1", "Tess", "4"), row("T2", "Theo", "T1"), row("T3", "Tova", "T2")],
      agency,
    );

    expect(await linksOf(tenant, "Tess", "Theo", "Tova")).toEqual(["Uma", "Tess", "Theo"]);
    expect(await pinnedFor(tenant, "agency")).toEqual(["self", "hr"]);
  });

  test("HR's names", async () => {
    const tenant = await TestTenant.create(database, ["id,name,manager", "1,Hana Novak,", "2,Omar Said,1"]);
    await tenant.sync(["id,name,manager", '1,Tess Roy,"Said, Omar"'], agency);
    expect(await linksOf(tenant, "Tess Roy")).toEqual(["Omar Said"]);
  });

  test("or holds the links and says what to set, if it cannot tell", async () => {
    const tenant = await TestTenant.create(database, HR);
    const temps = [HEADER, row("1", "Tess", "4"), row("2", "Theo", "1")];

    const { findings } = await tenant.sync(temps, agency);
    expect(await linksOf(tenant, "Tess", "Theo")).toEqual([undefined, undefined]);
    expect(findings).toMatchObject([
      { code: "manager_not_found", remedy: expect.stringContaining("set managerSource") },
    ]);
    expect(await pinnedFor(tenant, "agency")).toBeUndefined();

    await tenant.sync(temps, { ...agency, mapping: { managerSource: "hr" } });
    expect(await linksOf(tenant, "Tess", "Theo")).toEqual(["Uma", "Hana"]);
    await tenant.expectSound();
  });

  test("or a later one does, if HR had not synced yet", async () => {
    const tenant = await TestTenant.create(database);
    const temps = [HEADER, row("T1", "Tess", "4")];
    await tenant.sync(temps, agency);
    await tenant.sync(HR);
    await tenant.sync(temps, agency);

    expect([await linksOf(tenant, "Tess"), await tenant.errors()]).toEqual([["Uma"], []]);
  });
});

test("an id that two of the listed sources have is held, unless a name beside it tells", async () => {
  const tenant = await TestTenant.create(database, HR);
  const temps = [HEADER, row("2", "Tess", "4"), row("8", "Theo", "2"), row("9", "Tova", "Omar (2)")];

  const { findings } = await tenant.sync(temps, { ...agency, mapping: { managerSource: ["self", "hr"] } });

  expect(await linksOf(tenant, "Tess", "Theo", "Tova")).toEqual(["Uma", undefined, "Omar"]);
  expect(findings).toMatchObject([
    { code: "manager_not_found", workers: ["8"], remedy: expect.stringContaining("managerSource") },
  ]);
});

test("sources of one id space count as one", async () => {
  const tenant = await TestTenant.create(database);
  for (const source of ["hr", "agency"])
    await tenant.request({ source, config: { kind: "csv", idSpace: "staff" } });
  await tenant.sync(HR);
  await tenant.sync([HEADER, row("8", "Tess", "4")], agency);

  expect([await linksOf(tenant, "Tess"), await pinnedFor(tenant, "agency")]).toEqual([["Uma"], "self"]);
});
