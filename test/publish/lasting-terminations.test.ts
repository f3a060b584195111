import { describe, expect, test } from "vitest";
import { createPersonToken, findCaller } from "../../src/api/tokens/tokens.js";
import { requireDefaultSource } from "../../src/directory/tenants/modes.js";
import { fileApi } from "../support/api.js";
import { providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();

const HEADER = "id,name,email,manager,status,hire date,termination date";
const roster = (sam = "Active,2019-03-04,") => [
  HEADER,
  "1,Ines Mota,ines@example.com,,Active,2012-05-02,",
  "2,Omar Said,omar@example.com,1,Active,2014-09-01,",
  ...(sam ? [`3,Sam Reed,sam@example.com,2,${sam}`] : []),
];
const LEFT = roster("Terminated,2019-03-04,2024-06-30");
const [WITH, WITHOUT] = ["1 2>1 3>2", "1 2>1"];
const EARLIER = { effective: "2024-01-01" };

async function employing() {
  const tenant = await api.tenant();
  await tenant.sync(roster(), EARLIER);
  return tenant;
}

describe("a termination by hand", () => {
  const END = { worker: "3", field: "status", value: "terminated" } as const;

  test("outlasts every other word of the source, until it is withdrawn", async () => {
    const tenant = await employing();
    await tenant.request(END);

    for (const row of [
      "Leave,2019-03-04,",
      "Active,2019-04-01,",
      "",
      "Terminated,2019-03-04,",
      "Active,2019-03-04,",
    ]) {
      await tenant.sync(roster(row));
      expect(await tenant.tree(), row).toBe(WITHOUT);
    }
    await tenant.request({ withdraw: (await tenant.overrides())[0].id });

    expect(await tenant.tree()).toBe(WITH);
    await tenant.expectSound();
  });

  test("ends with a rehire", async () => {
    const tenant = await employing();
    await tenant.request({ ...END, effective: "2024-07-01" });

    const { findings } = await tenant.sync(roster("Active,2025-02-03,"));

    expect([await tenant.tree(), findings, await tenant.overrides()]).toEqual([WITH, [], []]);
    expect(await tenant.tree({ asOf: "2024-12-01" })).toBe(WITHOUT);
    await tenant.expectSound();
  });
});

describe("a leaver whom an agency lists", () => {
  const contract = (hired: string) => [
    "id,name,email,manager email,hire date",
    `A7,Sam Reed,sam@example.com,ines@example.com,${hired}`,
  ];

  test("is the same person in a new engagement, and has nothing back that was given by hand", async () => {
    const tenant = await employing();
    const { personId } = (await tenant.members())[2];
    const { token } = await createPersonToken(
      api.database,
      { tenantId: tenant.id, actor: "test" },
      { person: "3" },
    );
    await tenant.request({ worker: "3", field: "title", value: "Buyer", effective: "2024-02-01" });
    await tenant.sync(LEFT);

    await tenant.sync(contract("2024-09-01"), { source: "agency" });
    await tenant.sync(LEFT);

    expect([await tenant.tree(), (await tenant.members())[2].personId]).toEqual(["1 2>1 3>1", personId]);
    expect(await findCaller(api.database, token)).toBeUndefined();
    await tenant.sync(roster(""));
    await tenant.sync([...contract("2024-09-01"), contract("2024-09-02")[1]], { source: "agency" });
    expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>1", ["duplicate_id 3"]]);
    await tenant.sync([contract("")[0], "A8,Lena Voss,lena@example.com,ines@example.com,"], {
      source: "agency",
    });
    expect(await tenant.tree()).toBe("1 2>1 A8>1");
    await tenant.expectSound();
  });

  test.each([
    ["2024-06-30", LEFT],
    ["", LEFT],
    ["2024-09-01", roster("")],
  ])("stays out with the hire date %j, which is not after their end", async (hired, rows) => {
    const tenant = await employing();
    await tenant.sync(rows);

    await tenant.sync(contract(hired), { source: "agency" });

    expect(await tenant.tree()).toBe(WITHOUT);
  });
});

describe("a removed source", () => {
  test("outranks no live one, until it is brought back", async () => {
    const tenant = await employing();
    await tenant.request({ remove: "hr" });

    await tenant.sync(LEFT, { source: "next" });
    expect(await tenant.tree()).toBe(WITHOUT);
    await tenant.expectSound();

    await tenant.request({ source: "hr", config: { kind: "csv" } });
    expect(await tenant.tree()).toBe(WITH);
    await tenant.expectSound();
  });

  test.each([
    [false, LEFT, WITHOUT],
    [true, roster(), WITH],
  ])("gives way as it is removed, with withdrawPeople %s", async (withdrawPeople, rows, tree) => {
    const tenant = await employing();
    await tenant.sync(rows, { source: "next" });

    await tenant.request({ remove: "hr", withdrawPeople });

    expect(await tenant.tree()).toBe(tree);
    await tenant.expectSound();
  });

  test("that had switched someone off keeps them off, until a live provider lists them", async () => {
    const tenant = await employing();
    for (const source of ["idp", "next"])
      await tenant.request({ source, config: { kind: "csv", role: "idp" } });
    await tenant.sync(roster("Suspended,,"), { source: "idp" });

    await tenant.request({ remove: "idp" });
    expect((await tenant.members())[2].status).toBe("suspended");

    await tenant.sync(roster(), { source: "next" });
    expect((await tenant.members())[2].status).toBe("active");
    await tenant.expectSound();
  });

  test("does not let an account that lingers bring back its leaver", async () => {
    const tenant = await employing();
    await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });
    await tenant.sync(roster(), { source: "idp" });
    await tenant.sync(LEFT);

    await tenant.request({ remove: "hr" });

    expect(await tenant.tree()).toBe(WITHOUT);
  });
});

describe("a provider's stale link to the former head", () => {
  const NEW_HEAD = [
    HEADER,
    "1,Ines Mota,ines@example.com,,Terminated,2012-05-02,2024-06-30",
    "2,Omar Said,omar@example.com,,Active,2014-09-01,",
    "3,Sam Reed,sam@example.com,2,Active,2019-03-04,",
  ];

  const STEPPED_DOWN = NEW_HEAD.with(1, "1,Ines Mota,ines@example.com,2,Active,2012-05-02,");

  test.each([
    ["has left", [roster(), "idp", NEW_HEAD], "2 3>2", []],
    ["had left before the first sync", [NEW_HEAD, "idp"], "2 3>2", []],
    ["is no longer listed", [roster(), "idp", NEW_HEAD.toSpliced(1, 1)], "2 3>2", []],
    ["has stepped down", [roster(), "idp", STEPPED_DOWN], "1>2 2 3>2", ["cycle 1 2"]],
  ])("does not show through HR's blank, where they %s", async (_, steps, tree, errors) => {
    const tenant = await api.tenant();
    await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });

    for (const step of steps)
      await (step === "idp" ? tenant.sync(roster(), { source: "idp" }) : tenant.sync(step));
    await tenant.sync(["id,title", "2,Chief Executive"], { incremental: true });

    expect([(await tenant.tree()).replace("#Chief Executive", ""), await tenant.errors()]).toEqual([
      tree,
      errors,
    ]);
    await tenant.expectSound();
  });
});

test("a sync may name no source until the tenant has another HR source", async () => {
  const tenant = await api.tenant();
  await tenant.request({ source: "okta", config: { kind: "csv", role: "idp" } });
  expect(await requireDefaultSource(api.database, tenant.id)).toBe("file");

  await tenant.sync(roster());
  await expect(requireDefaultSource(api.database, tenant.id)).rejects.toThrow(
    '--source hr. This tenant has "okta", "hr"',
  );

  await tenant.sync(roster(), { source: "file" });
  expect(await requireDefaultSource(api.database, tenant.id)).toBe("file");
});

test.each(["hrr", "rh", "h"])(
  "a source's name that is mistyped as %s makes no second source",
  async (source) => {
    const tenant = await employing();

    for (const incremental of [false, true])
      await expect(tenant.sync(LEFT, { source, incremental })).rejects.toThrow('are the people of "hr"');

    await tenant.sync(["id,name,manager", "3,Kai Berg,ines@example.com"], { source });
    await tenant.sync(roster(), { source: "hr2" });
    expect(await tenant.exported()).toHaveLength(4);
  },
);

test.each([
  ["a stated termination", roster("Terminated,2019-03-04,"), ["id,title", "3,Buyer"]],
  ["a stated termination, with a blank status", roster("Terminated,2019-03-04,"), ["id,status", "3,"]],
  ["an absence", roster(""), ["id,title", "3,Buyer"]],
])("an incremental row that says nothing of employment does not end %s", async (_, left, update) => {
  const tenant = await employing();
  await tenant.sync(left);

  await tenant.sync(update, { incremental: true });
  expect(await tenant.tree()).toBe(WITHOUT);

  await tenant.sync(["id,status", "3,Active"], { incremental: true });
  expect(await tenant.tree()).toContain(WITH);
  await tenant.expectSound();
});

test("a user who is switched off stays off until a write says otherwise", async () => {
  const tenant = await api.tenant();
  const { send, patch, set } = await providerOf(api, tenant);
  const user = { userName: "sam@example.com", externalId: "s" };
  const { id } = await send("POST", "Users", { ...user, active: false });

  expect(await send("PUT", `Users/${id}`, { ...user, title: "Buyer" })).toMatchObject({ active: false });
  expect(await patch(`Users/${id}`, { op: "remove", path: "active" })).not.toHaveProperty("active");
  await set(id, "title", "Buyer");
  await publishBatch(tenant);
  expect(await tenant.members()).toMatchObject([{ title: "Buyer", status: "suspended" }]);

  await set(id, "active", true);
  await publishBatch(tenant);
  expect(await tenant.members()).toMatchObject([{ status: "active" }]);
});
