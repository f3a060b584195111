import { expect, test } from "vitest";
import { createAccounts } from "../../src/directory/accounts/create.js";
import { SYSTEM_PERSON } from "../../src/directory/persons/persons.js";
import { inTransaction } from "../../src/platform/db/database.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

function accountsOf(tenant: TestTenant) {
  return tenant.select(
    `select account.name, parent.name as parent, manager.worker_id as manager,
            anchor.parent_id = parent.anchor_id as "isMirrored"
     from accounts as account
     join accounts as parent on parent.id = account.parent_id
     join anchors as anchor on anchor.id = account.anchor_id and anchor.tenant_id = $1
     join persons as manager on manager.id = account.sa_manager
     where account.tenant_id = $1
     order by account.id`,
  );
}

test("SA_ROOT is a proper SA, with the system person as its one member", async () => {
  const { rows } = await database.query(
    `select name, parent_id, sa_manager, person_id, manager_id
     from accounts
     join memberships on sa_id = accounts.id
     where accounts.id = 0`,
  );

  expect(rows).toEqual([
    {
      name: "SA_ROOT",
      parent_id: null,
      sa_manager: SYSTEM_PERSON,
      person_id: SYSTEM_PERSON,
      manager_id: null,
    },
  ]);
});

test("a branch SA has a caretaker, who is neither counted nor exported, until a feed gives it a root", async () => {
  const tenant = await TestTenant.create(database);
  const branch = { name: tenant.name, parent: "SA_ROOT", isMirrored: true };

  expect((await tenant.sync("A B")).counts.published).toBe(0);
  expect(await tenant.members()).toEqual([]);
  expect(await accountsOf(tenant)).toEqual([{ ...branch, manager: "system" }]);

  await tenant.sync("A B>A");
  expect(await accountsOf(tenant)).toEqual([{ ...branch, manager: "A" }]);
  expect(await tenant.select("select from memberships where tenant_id = $1")).toHaveLength(2);
});

test("a feed creates and moves SAs, and their anchors follow", async () => {
  const roster = (parent: string) => [
    "id,manager,sa,parentSa",
    "A,,,",
    `W,A,west,${tenant.name}`,
    `C,W,city,${parent}`,
  ];
  const tenant = await TestTenant.create(database);
  await tenant.sync(roster("west"));
  expect((await accountsOf(tenant)).slice(1)).toEqual([
    { name: "city", parent: "west", manager: "C", isMirrored: true },
    { name: "west", parent: tenant.name, manager: "W", isMirrored: true },
  ]);

  await tenant.sync(roster(""));
  expect((await accountsOf(tenant))[1]).toMatchObject({ parent: tenant.name, isMirrored: true });
  await tenant.expectSound();
});

test("an SA in another letter case is the same SA, in its first file and in later ones", async () => {
  const tenant = await TestTenant.create(database, "A U>W@West V>W@west W>A@West");
  const tree = "A U>W@West V>W@West W@West";
  expect(await tenant.tree()).toBe(tree);

  const { counts } = await tenant.sync("A U>W@WEST V>W@WEST W>A@WEST");

  expect([counts.changed, await tenant.tree()]).toEqual([0, tree]);
});

test("membership is local: nobody is a member of a parent or a child SA", async () => {
  const tenant = await TestTenant.create(database, "A B>A W>A@west V>W@west");

  expect(await tenant.tree({ sa: "west" })).toBe("V>W@west W@west");
  expect(await tenant.tree({ sa: tenant.name })).toBe("A B>A");
  await expect(tenant.tree({ sa: "east" })).rejects.toThrow('There is no SA "east"');
});

test("an SA that is created with no manager gets its parent's, through a membership of its own", async () => {
  const tenant = await TestTenant.create(database, "A B>A");
  const [branch] = await tenant.select<{ id: number }>("select id from accounts where tenant_id = $1");

  await inTransaction(database, async (tx) => {
    const now = (await tx.query("select clock_timestamp() as now")).rows[0].now;
    const stamp = { tenantId: tenant.id, runId: null, capturedAt: now, validFrom: now, recordedAt: now };
    await createAccounts(tx, { names: ["east"], parentId: branch?.id as number }, stamp);
  });

  expect(await tenant.tree()).toBe("A A@east B>A");
  expect((await accountsOf(tenant))[1]).toEqual({
    name: "east",
    parent: tenant.name,
    manager: "A",
    isMirrored: true,
  });
  await tenant.expectSound({ writtenByHand: true });
});

test("tenants with the same worker ids share nothing", async () => {
  const first = await TestTenant.create(database, "A B>A C>Z");
  const second = await TestTenant.create(database, "B A>B");

  expect([await first.tree(), await second.tree()]).toEqual(["A B>A", "A>B B"]);
  expect(await second.findings()).toEqual([]);
  await expect(second.decide("f_1", { kind: "dismiss" })).rejects.toThrow("This tenant has no finding f_1");
  await expect(second.replay(await first.sync("A B>A"))).rejects.toThrow("This tenant has no sync");
});
