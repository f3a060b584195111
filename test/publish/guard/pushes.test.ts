import { expect, test } from "vitest";
import { fileApi } from "../../support/api.js";
import { ENTERPRISE, providerOf, publishBatch } from "../../support/provider.js";

const api = await fileApi();
const STAFF = [..."BCDEFGHIJKLMNOPQRST"];

/** A head with nineteen reports, all in Sales. */
async function setUp() {
  const tenant = await api.tenant();
  const provider = await providerOf(api, tenant);
  const users = new Map([["A", await provider.add("A")]]);
  for (const id of STAFF) users.set(id, await provider.add(id, "A"));
  const set = async (ids: Iterable<string>, path: string, value: unknown) => {
    for (const id of ids) await provider.set(users.get(id) as string, path, value);
  };
  const move = (ids: Iterable<string>, department = "Archive") =>
    set(ids, `${ENTERPRISE}:department`, department);
  const having = async (values: object) =>
    (await tenant.exported())
      .filter((member) =>
        Object.entries(values).every(([field, value]) => member[field as "title"] === value),
      )
      .map(({ workerId }) => workerId)
      .join("");
  await move(STAFF, "Sales");
  await publishBatch(tenant);
  return { ...provider, tenant, set, move, having, archived: () => having({ department: "Archive" }) };
}

test("a provider's first load passes: people first, then links, corrections and activation", async () => {
  const tenant = await api.tenant();
  const { add, set } = await providerOf(api, tenant);
  const users = [];
  for (const id of ["A", ...STAFF])
    users.push(await add(id, undefined, { displayName: `New user ${id}`, active: id < "K" }));
  await publishBatch(tenant);

  for (const [index, user] of users.entries()) {
    await set(user, "displayName", `Colleague ${index}`);
    if (index > 0) await set(user, `${ENTERPRISE}:manager`, users[0]);
    await publishBatch(tenant);
  }
  for (const user of users) {
    await set(user, "active", true);
    await set(user, `${ENTERPRISE}:department`, "Sales");
    await publishBatch(tenant);
  }

  expect((await tenant.exported()).filter(({ status }) => status === "active")).toHaveLength(20);
  expect(await tenant.select("select from runs where tenant_id = $1 and delivery = 'withheld'")).toEqual([]);
});

test("pushed changes past the limit are held, and all else in their batch goes on", async () => {
  const { tenant, add, send, set, move, having, archived } = await setUp();
  await move("BCDEF");
  await publishBatch(tenant);

  await move("GH");
  await set("I", "title", "Clerk");
  await set("J", "active", false);
  await send("POST", "Groups", { displayName: "Night shift", members: [{ value: await add("U", "A") }] });
  await publishBatch(tenant);

  expect([await archived(), await having({ title: "Clerk" }), await having({ status: "suspended" })]).toEqual(
    ["BCDEF", "I", "J"],
  );
  expect(await tenant.members()).toHaveLength(21);
  expect(await tenant.select("select from teams where name = 'Night shift' and $1 > 0")).toHaveLength(1);
  expect(await tenant.errors()).toEqual(["change_spike G H"]);
  await tenant.decide("change_spike", { kind: "approve" });
  expect(await archived()).toBe("BCDEFGH");
  await tenant.expectSound();
});

test("later pushes join those that are held, and the latest of each user speaks for them", async () => {
  const { tenant, set, move, having, archived } = await setUp();
  await move("BCDEFGHI");
  await publishBatch(tenant);
  const [{ id }] = await tenant.findings();

  await move("J");
  await move("B", "Sales");
  await set("C", "title", "Clerk");
  await set("D", "active", false);
  await publishBatch(tenant);

  expect(await tenant.findings()).toMatchObject([{ id, workers: [..."CEFGHIJ"] }]);
  expect(await having({ status: "suspended" })).toBe("D");
  await tenant.decide(id, { kind: "approve" });
  expect([await archived(), await having({ title: "Clerk" })]).toEqual(["CDEFGHIJ", "C"]);
  await tenant.expectSound();
});

test("rejected pushes are not published by a repeat or a replay, and can all still be approved", async () => {
  const { tenant, set, move, having, archived } = await setUp();
  await set("T", "title", "Clerk");
  await move("BCDEFG");
  await publishBatch(tenant);
  await move("H");
  await publishBatch(tenant);
  const [{ id }] = await tenant.findings();
  await tenant.decide(id, { kind: "reject" });

  await set("B", "title", "Clerk");
  await publishBatch(tenant);
  const runs = await tenant.select(
    "select id from runs where tenant_id = $1 and status = 'published' and kind = 'incremental'",
  );
  for (const run of runs) await tenant.replay({ runId: `r_${run.id}` });

  expect([await archived(), await having({ title: "Clerk" })]).toEqual(["", "T"]);
  await tenant.decide(id, { kind: "approve" });
  expect(await archived()).toBe("BCDEFGH");
});
