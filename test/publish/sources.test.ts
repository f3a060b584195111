import { describe, expect, it } from "vitest";
import { readProfile } from "../../src/directory/people/profile.js";
import { clockOf, fileDatabase } from "../support/database.js";
import { team } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const HEADER = "id,name,email,manager,title,status";
const HR = [
  HEADER,
  "1,Ana Ruiz,ana@example.com,,Chief,Active",
  "2,Bo Li,bo@example.com,1,Buyer,Active",
  "3,Cy Roy,cy@example.com,1,,Active",
];
const IDP = [
  HEADER,
  "u1,Ana R,ANA@example.com,,,Active",
  "u2,Bo L,bo@example.com,u3,Lead,Active",
  "u3,Cy R,cy@example.com,u1,Clerk,Active",
];
const FROM_IDP = { source: "idp" };

const edit = (rows: string[], old: string, next: string): string[] =>
  rows.map((row) => row.replace(old, next));

async function withBoth(order = ["hr", "idp"]): Promise<TestTenant> {
  const tenant = await TestTenant.create(database);
  await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });
  for (const source of order) await tenant.sync(source === "hr" ? HR : IDP, { source });
  return tenant;
}

async function shown(tenant: TestTenant, worker: string, field: string, query = {}) {
  return (await readProfile(database, tenant.id, worker, query)).values.find(
    (value) => value.field === field,
  );
}

describe("two sources that share an email", () => {
  it.each([[["hr", "idp"]], [["idp", "hr"]]])(
    "are one person, who goes by the HR id, in the order %j",
    async (order) => {
      const tenant = await withBoth(order);

      expect([await tenant.tree(), await tenant.findings()]).toEqual(["1#Chief 2>1#Buyer 3>1#Clerk", []]);
      expect((await tenant.members())[0]).toMatchObject({ name: "Ana Ruiz", email: "ANA@example.com" });
      await tenant.expectSound();
    },
  );

  it("leave a person their UUID, and what was known its ids", async () => {
    const tenant = await withBoth(["idp"]);
    const [before, knownAt] = [await tenant.members(), await clockOf(database)];

    await tenant.sync(HR);

    expect((await tenant.members()).map(({ personId }) => personId)).toEqual(
      before.map(({ personId }) => personId),
    );
    expect(await tenant.members({ knownAt })).toEqual(before);
  });

  it("stay one person when the email changes in one of them", async () => {
    const tenant = await withBoth();

    await tenant.sync(edit(IDP, "bo@", "bo.li@"), FROM_IDP);

    expect((await tenant.members()).map(({ email }) => email)).toEqual([
      "ANA@example.com",
      "bo.li@example.com",
      "cy@example.com",
    ]);
  });

  it("are joined for all of history when the email comes to match", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(HR, { effective: "2024-01-01" });
    await tenant.sync([HEADER, "x,Cy,cyy@example.com,1,Clerk,Active"], {
      ...FROM_IDP,
      effective: "2024-03-01",
    });
    const knownAt = await clockOf(database);

    await tenant.sync([HEADER, "x,Cy,cy@example.com,1,Clerk,Active"], FROM_IDP);

    expect(await tenant.tree({ asOf: "2024-03-01" })).toBe("1#Chief 2>1#Buyer 3>1#Clerk");
    expect(await tenant.tree({ asOf: "2024-03-01", knownAt })).toBe("1#Chief 2>1#Buyer 3>1 x>1#Clerk");
    await tenant.expectSound();
  });

  it("are not joined by a mailbox that is shared in one of them", async () => {
    const tenant = await TestTenant.create(database, edit(HR, "cy@", "bo@"));

    await tenant.sync([HEADER, "x,Desk,bo@example.com,1,,Active"], FROM_IDP);

    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1 x>1");
  });
});

it("sources in one id space are joined by id, and never by email against it", async () => {
  const tenant = await TestTenant.create(database, HR);
  await tenant.sync([HEADER, "3,Cy,other@example.com,1,Clerk,Active"], { source: "payroll" });

  for (const source of ["hr", "payroll"])
    await tenant.request({ source, config: { kind: "csv", idSpace: "staff" } });
  await tenant.sync([HEADER, "9,Bo,bo@example.com,1,,Active"], { source: "payroll", incremental: true });

  expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1#Clerk 9>1");
  await tenant.expectSound();
});

describe("each value", () => {
  it("shows the source that won, and the claims that lost", async () => {
    const tenant = await withBoth();

    expect(await shown(tenant, "u2", "title")).toEqual({
      field: "title",
      value: "Buyer",
      source: "hr",
      lost: [{ source: "idp", workerId: "u2", value: "Lead" }],
    });
    expect(await shown(tenant, "2", "email")).toMatchObject({ source: "idp", lost: [{ source: "hr" }] });
  });

  it("follows the tenant's precedence from when that is set", async () => {
    const tenant = await withBoth();
    const before = await clockOf(database);

    await tenant.request({ settings: { precedence: { manager: ["idp"] } } });

    expect(await tenant.tree()).toBe("1#Chief 2>3#Buyer 3>1#Clerk");
    expect(await tenant.tree({ asOf: before })).toBe("1#Chief 2>1#Buyer 3>1#Clerk");
    expect(await shown(tenant, "2", "manager")).toMatchObject({ value: "3", source: "idp", claimed: "u3" });
    await tenant.expectSound();
  });

  it("is the operator's above all, until the source changes it", async () => {
    const tenant = await withBoth();

    await tenant.request({ worker: "2", field: "title", value: "Head buyer" });
    await tenant.sync(edit(HR, "Cy Roy", "Cy Roi"));
    expect(await shown(tenant, "2", "title")).toMatchObject({
      value: "Head buyer",
      source: "manual",
      lost: [{}, {}],
    });
    const knownAt = await clockOf(database);

    const { findings } = await tenant.sync(edit(HR, "Buyer", "Planner"));
    expect(findings).toMatchObject([{ code: "override_conflict" }]);
    expect(await shown(tenant, "2", "title")).toMatchObject({ value: "Planner", source: "hr" });
    expect(await shown(tenant, "2", "title", { knownAt })).toMatchObject({
      value: "Head buyer",
      source: "manual",
      lost: [{ value: "Buyer" }, { value: "Lead" }],
    });
  });

  it("shows through from the next source when a full sync withdraws it", async () => {
    const tenant = await withBoth();

    await tenant.sync(
      [HEADER, ...IDP.slice(2)].map((row) => row.replace("u1", "ana@example.com")),
      { ...FROM_IDP, mapping: { managerBy: "id" } },
    );

    expect((await tenant.members())[0]).toMatchObject({ email: "ana@example.com", status: "active" });
    expect((await tenant.timeline("1")).at(-1)).toMatch(/ hr: email ana@example.com$/);
  });

  it("stays while the row that gives it is held", async () => {
    const tenant = await withBoth();

    const { findings } = await tenant.sync(edit(IDP, "Clerk,Active", "Cook,garbled"), FROM_IDP);
    await tenant.sync(edit(HR, "cy@example.com,1", "cy@example.com,2"));

    expect(findings).toMatchObject([{ code: "invalid_record", workers: ["3"], lines: [4] }]);
    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>2#Clerk");
  });
});

describe("access", () => {
  it("ends with absence from the source that decides status, whatever the other says", async () => {
    const tenant = await withBoth();

    await tenant.sync(HR.toSpliced(2, 1));

    expect(await tenant.tree()).toBe("1#Chief 3>1#Clerk");
  });

  it("is not given to a leaver by an account that is first seen afterwards", async () => {
    const tenant = await withBoth(["hr"]);
    await tenant.sync(HR.toSpliced(2, 1));

    await tenant.sync(edit(IDP, "Bo L,", "Bo Li,"), FROM_IDP);

    expect(await tenant.tree()).toBe("1#Chief 3>1#Clerk");
  });

  it("is suspended by the identity provider, whatever HR says, and comes back with it", async () => {
    const tenant = await withBoth();

    await tenant.sync(edit(IDP, "Lead,Active", "Lead,Disabled"), FROM_IDP);
    expect(await tenant.tree()).toBe("1#Chief 2>1:suspended#Buyer 3>1#Clerk");
    expect(await shown(tenant, "2", "status")).toMatchObject({
      source: "idp",
      lost: [{ value: "active" }],
    });

    await tenant.sync(IDP, FROM_IDP);
    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1#Clerk");
  });

  it("does not start before HR's hire date, though the account is there", async () => {
    const tenant = await withBoth();
    await tenant.sync([...IDP, "u4,Di,di@example.com,u1,,Active"], FROM_IDP);

    await tenant.sync(["id,email,manager,hire date", "4,di@example.com,1,2071-02-01"], { incremental: true });

    expect(await tenant.tree()).not.toContain("4>");
    expect(await tenant.tree({ asOf: "2071-02-01" })).toContain("4>1");
  });
});

describe("a link between sources", () => {
  it("finds a manager whom only another source knows, by id or by email", async () => {
    const tenant = await TestTenant.create(database, HR);

    await tenant.sync(["id,manager", "X,2", "Y,cy@example.com", "Z,X"], {
      source: "agency",
      mapping: { managerBy: "id" },
    });

    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1 X>2 Y>3 Z>X");
  });

  it("is caught when it closes a loop with a link of the other, and the finding has its own row", async () => {
    const tenant = await withBoth();

    const { findings } = await tenant.sync(edit(IDP, "ANA@example.com,,", "ANA@example.com,u3,"), FROM_IDP);

    expect(findings).toMatchObject([{ code: "cycle", workers: ["1", "3"], lines: [2, 4] }]);
    expect(findings[0]?.files).toMatchObject([
      { source: "idp", lines: [2] },
      { source: "hr", lines: [4] },
    ]);
    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1#Clerk");
  });
});

it("an email that a new human reuses makes a new person, who knows the previous one", async () => {
  const tenant = await withBoth();
  const { personId } = await readProfile(database, tenant.id, "2");

  await tenant.sync(edit(HR, "2,Bo Li,", "9,Bo Lind,"));

  expect(await readProfile(database, tenant.id, "9")).toMatchObject({
    previousPersonId: personId,
    personId: expect.not.stringContaining(personId),
    aliases: [{ source: "hr", workerId: "9" }],
  });
});

describe("a leaver is the previous holder of their email", () => {
  const [HEAD, ANA, BO, CY] = HR as [string, string, string, string];
  const successor = (email: string) => `9,Bo Lind,${email},1,Buyer,Active`;

  async function previousOf(worker: string, ...rosters: string[][]) {
    const tenant = await TestTenant.create(database, HR);
    const { personId } = await readProfile(database, tenant.id, "2");
    for (const rows of rosters) await tenant.sync([HEAD, ANA, ...rows]);
    const { previousPersonId } = await readProfile(database, tenant.id, worker);
    const links = await tenant.select("select from identity_links where tenant_id = $1");
    return { isLeaver: previousPersonId === personId, links: links.length };
  }

  it.each([
    ["who came before they left", [BO, CY, successor("bo@example.com")]],
    ["who was given it after their first day", [CY, successor("")]],
  ])("for a successor %s, once", async (_, first) => {
    const next = [CY, successor("bo@example.com")];

    expect(await previousOf("9", first, next, edit(next, "Buyer", "Lead"))).toEqual({
      isLeaver: true,
      links: 1,
    });
  });

  it("but not for a colleague who was there all along, nor for those who go on sharing it", async () => {
    const sharers = [successor("bo@example.com"), "8,Di Wu,bo@example.com,1,,Active"];
    const none = { isLeaver: false, links: 0 };

    expect(await previousOf("3", [CY.replace("cy@", "bo@")])).toEqual(none);
    expect(await previousOf("9", [BO, CY, ...sharers], [CY, ...sharers])).toEqual(none);
  });
});

describe("look-alikes", () => {
  const TWINS = [
    "id,name,manager,hire date,title",
    "1,Ana Ruiz,,2010-01-01,",
    "2,José Li,1,2020-01-01,",
    '3,"LI, Jose",1,2020-01-01,Buyer',
    "4,Di Wu,3,2020-01-01,",
    "5,José Li,1,2021-01-01,",
  ];

  it("are flagged by name, hire date and manager, and never merged by the system", async () => {
    const tenant = await TestTenant.create(database, TWINS);

    expect(await tenant.findings()).toMatchObject([
      { code: "possible_duplicate", severity: "warning", workers: ["2", "3"] },
    ]);
    expect(await tenant.members()).toHaveLength(5);
  });

  it("in two sources are flagged though one has no hire date", async () => {
    const tenant = await TestTenant.create(database, TWINS.slice(0, 3));

    const { findings } = await tenant.sync(["id,name,manager", "x,Jose Li,1"], {
      ...FROM_IDP,
      mapping: { managerBy: "id" },
    });

    expect(findings).toMatchObject([{ code: "possible_duplicate", workers: ["2", "x"] }]);
  });

  it("can be marked distinct, and are not flagged again", async () => {
    const tenant = await TestTenant.create(database, TWINS);

    await tenant.decide("possible_duplicate", { kind: "distinct" });

    expect((await tenant.sync([...TWINS, "6,Ed Ng,1,2020-01-01,"])).findings).toEqual([]);
  });

  it("can be merged, which lasts through syncs, and told apart again", async () => {
    const tenant = await TestTenant.create(database, TWINS);
    const [before, knownAt] = [await tenant.members(), await clockOf(database)];

    await tenant.decide("possible_duplicate", { kind: "merge" });
    await tenant.sync(edit(TWINS, "Di Wu", "Di Wu-Ng"));
    expect([await tenant.tree(), await tenant.findings()]).toEqual(["1 2>1#Buyer 4>2 5>1", []]);
    expect(await tenant.members({ knownAt })).toEqual(before);
    await tenant.expectSound();

    await tenant.sync(TWINS);
    await tenant.request({ distinct: ["2", "3"] });
    expect([await tenant.members(), await tenant.findings()]).toEqual([before, []]);
    await tenant.expectSound();
  });

  it("that are an employee and then a contractor go by the id named first, and have left in between", async () => {
    const tenant = await TestTenant.create(database);
    const rows = ["1,,,", "2,1,2020-01-01,2024-06-30", "C2,1,2024-08-01,"];
    await tenant.sync(["id,manager,hire date,termination date", ...rows], { effective: "2024-01-01" });

    await tenant.request({ merge: ["C2", "2"] });

    expect(await tenant.treesOn("2024-06-30", "2024-07-01", "2024-08-01")).toEqual(["1 C2>1", "1", "1 C2>1"]);
    expect(await tenant.timeline("2")).toContainEqual(
      expect.stringMatching(/^2024-07-01 hr: status terminated/),
    );
    await tenant.expectSound();
  });

  it("that were joined by email stay apart once an operator says so", async () => {
    const tenant = await withBoth();

    await tenant.request({ distinct: ["2", "u2"] });
    await tenant.sync(edit(IDP, "Lead", "Cook"), FROM_IDP);

    expect(await tenant.tree()).toBe("1#Chief 2>1#Buyer 3>1#Clerk u2>3#Cook");
    await tenant.expectSound();
  });
});

describe("a tenant's settings", () => {
  it("give a default office to those who have none", async () => {
    const tenant = await TestTenant.create(database, ["id,manager,location", "1,,Porto", "2,1,"]);

    await tenant.request({ settings: { defaultOffice: "Lisbon" } });

    expect(await shown(tenant, "1", "location")).toMatchObject({ value: "Porto", source: "hr" });
    expect(await shown(tenant, "2", "location")).toMatchObject({ value: "Lisbon", source: "settings" });
  });

  it.each([
    { churn: { percent: 80 }, leavers: 7, status: "published" },
    { churn: { people: 1, percent: 10 }, leavers: 2, status: "held" },
  ])(
    "with the churn limits $churn leave $leavers of 10 leavers $status",
    async ({ churn, leavers, status }) => {
      const tenant = await TestTenant.create(database, team(9));

      await tenant.request({ settings: { churn } });

      expect(await tenant.sync(team(9 - leavers))).toMatchObject({ status });
    },
  );

  it("move every date when the time zone changes, and leave what was known", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync("A B>A C>B", { effective: "2024-01-01" });
    await tenant.sync("C>A!2024-06-01 N>A!2071-02-01", { incremental: true });
    await tenant.sync("B>C!2024-03-01", { incremental: true });
    const knownAt = await clockOf(database);

    await tenant.request({ settings: { timeZone: "Asia/Tokyo" } });

    expect(await tenant.treesOn("2071-01-31T14:59Z", "2071-01-31T15:00Z")).toEqual([
      "A B>A C>A",
      "A B>A C>A N>A",
    ]);
    expect(await tenant.tree({ asOf: "2071-01-31T15:00Z", knownAt })).toBe("A B>A C>A");
    expect(await tenant.tree({ asOf: "2071-02-01", knownAt })).toBe("A B>A C>A N>A");
    expect(await tenant.findings()).toMatchObject([
      { message: expect.stringMatching(/^From 2024-03-01 until 2024-06-01: /) },
    ]);
    await tenant.expectSound();
  });
});
