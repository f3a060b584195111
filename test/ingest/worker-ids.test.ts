import fc from "fast-check";
import { expect, test } from "vitest";
import { fileApi } from "../support/api.js";
import { ENTERPRISE, providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();

/** "A B>A C>B", whose managers are named by their SCIM ids. */
async function setUp() {
  const tenant = await api.tenant();
  const provider = await providerOf(api, tenant);
  const a = await provider.add("A");
  const b = await provider.add("B", a);
  const c = await provider.add("C", b);
  const publish = () => publishBatch(tenant);
  await publish();
  const personOf = async (id: string) =>
    (await tenant.members()).find((one) => one.workerId === id)?.personId;
  const renumber = (user: string, id: string) => provider.set(user, "employeeNumber", id);
  return { ...provider, tenant, a, b, c, publish, personOf, renumber };
}

test("the worker id follows userName, externalId and employeeNumber as each arrives", async () => {
  const { tenant, a, send, set, publish, personOf } = await setUp();
  const { id } = await send("POST", "Users", { userName: "first", [ENTERPRISE]: { manager: a } });
  await publish();
  const person = await personOf("first");
  expect(person).toBeDefined();

  for (const [path, value] of Object.entries({ userName: "second", externalId: "x9", employeeNumber: "9" })) {
    await set(id, path, value);
    await publish();
    expect(await personOf(value)).toBe(person);
  }
  expect([await tenant.tree(), await tenant.findings()]).toEqual(["9>A A B>A C>B", []]);
  await tenant.expectSound();
});

test("what was known before a rename still reads the same, and no version is written", async () => {
  const { tenant, a, b, publish, renumber } = await setUp();
  const [{ now }] = await tenant.select("select clock_timestamp() as now, $1::integer");
  const knownAt = now.toISOString();
  const [before, writes] = [await tenant.members(), await tenant.countWrites()];

  await Promise.all([renumber(a, "X"), renumber(b, "Y")]);
  await publish();

  expect(await tenant.tree()).toBe("C>Y X Y>X");
  expect(await tenant.members({ knownAt })).toEqual(before);
  expect(await tenant.countWrites()).toBe(writes);
  expect(await tenant.timeline("Y")).toHaveLength(1);
  await tenant.expectSound();
});

test("whoever gets the old id is another person, who inherits nothing", async () => {
  const { tenant, a, b, add, send, publish, personOf, renumber } = await setUp();
  await send("POST", "Groups", { displayName: "Payroll", members: [{ value: b }] });
  const person = await personOf("B");

  await renumber(b, "Y");
  await add("B", a, { userName: "newcomer" });
  await publish();

  expect(await tenant.tree()).toBe("A B>A C>Y Y>A");
  expect([await personOf("Y"), (await personOf("B")) === person]).toEqual([person, false]);
  expect(await tenant.directMembers("Payroll")).toEqual(["Y"]);
  await tenant.expectSound();
});

test("two users may swap their ids in one batch", async () => {
  const { tenant, b, c, publish, personOf, renumber } = await setUp();
  const people = [await personOf("B"), await personOf("C")];

  await Promise.all([renumber(b, "C"), renumber(c, "B")]);
  await publish();

  expect(await tenant.tree()).toBe("A B>C C>A");
  expect([await personOf("C"), await personOf("B")]).toEqual(people);
  await tenant.expectSound();
});

test("taking a colleague's id is a finding, and giving it back restores both", async () => {
  const { tenant, c, publish, renumber } = await setUp();
  const before = await tenant.members();

  await renumber(c, "B");
  await publish();
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["A B>A", ["duplicate_id B"]]);

  await renumber(c, "C");
  await publish();
  expect([await tenant.members(), await tenant.errors()]).toEqual([before, []]);
  await tenant.expectSound();
});

test("an operator's decision stays with the people whom it was about", async () => {
  const { tenant, b, add, publish, renumber } = await setUp();
  const d = await add("D", "nobody");
  await publish();
  await tenant.decide("manager_not_found", { kind: "manager", manager: "B" });

  await Promise.all([renumber(b, "Y"), renumber(d, "Z")]);
  await publish();

  expect([await tenant.tree(), await tenant.errors()]).toEqual(["A C>Y Y>A Z>Y", []]);
  await tenant.expectSound();
});

test("a replay of an old push gives nobody their old id back", async () => {
  const { tenant, b, publish, renumber } = await setUp();
  const [first] = await tenant.select("select min(id) as id from runs where tenant_id = $1");
  await renumber(b, "Y");
  await publish();

  await tenant.replay({ runId: `r_${first.id}` });

  expect(await tenant.tree()).toBe("A C>Y Y>A");
  await tenant.expectSound();
});

test("in a shared id space, a corrected number joins the right person and frees the wrong one", async () => {
  const tenant = await api.tenant();
  for (const source of ["hr", "idp"])
    await tenant.request({ source, config: { kind: "csv", idSpace: "staff" } });
  await tenant.sync("A B>A C>A");
  const before = await tenant.members();
  const { add, set } = await providerOf(api, tenant);
  const user = await add("B", "A", { active: false });
  await publishBatch(tenant);
  const suspended = async () => (await tenant.members()).filter(({ status }) => status === "suspended");
  expect(await suspended()).toMatchObject([{ workerId: "B" }]);

  await set(user, "employeeNumber", "C");
  await publishBatch(tenant);

  expect(await suspended()).toMatchObject([{ workerId: "C" }]);
  expect((await tenant.members()).map(({ personId }) => personId)).toEqual(
    before.map(({ personId }) => personId),
  );
  await tenant.expectSound();
});

test("a changed mapping reaches the users who were pushed before it", async () => {
  const { tenant, b, set, publish, personOf } = await setUp();
  await set(b, "nickName", "Buyer");
  await publish();
  const person = await personOf("B");
  const configure = (columns) =>
    tenant.request({ source: "idp", config: { kind: "scim", mapping: { columns } } });

  const { notes } = await configure({ id: "externalId", title: "nickName" });
  await publish();

  expect(notes).toContain("The change applies to 3 pushed users with the next run of pushes.");
  expect((await tenant.members())[1]).toMatchObject({ workerId: "x-B", personId: person, title: "Buyer" });
  await expect(configure({ title: "nikName" })).rejects.toThrow('columns.title is "nikName"');
  await tenant.expectSound();
});

test("however ids are changed and batched, the members end as the users give them", async () => {
  const step = fc.record({ user: fc.nat(2), id: fc.constantFrom(..."BCDE"), endsBatch: fc.boolean() });
  const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 8 }), async (steps) => {
    const tenant = await api.tenant();
    const { add, set } = await providerOf(api, tenant);
    const [head, ids] = [await add("A"), [..."BCD"]];
    const users = await Promise.all(ids.map((id) => add(id, head)));
    await publishBatch(tenant);
    for (const { user, id, endsBatch } of steps) {
      ids[user] = id;
      await set(users[user], "employeeNumber", id);
      if (endsBatch) await publishBatch(tenant);
    }
    await publishBatch(tenant);

    const shared = [...new Set(ids.filter((id, at) => ids.indexOf(id) !== at))];
    const members = (await tenant.members()).map(({ workerId }) => workerId);
    const undisputed = (id: string) => !shared.includes(id);
    expect(members.filter(undisputed)).toEqual(["A", ...ids.filter(undisputed).sort()]);
    expect(await tenant.errors()).toEqual(shared.map((id) => `duplicate_id ${id}`));
    await tenant.expectSound();
  });
  await fc.assert(property, { seed: 11, numRuns: 12 });
});
