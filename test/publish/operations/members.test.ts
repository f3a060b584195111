import { describe, expect, test } from "vitest";
import { clockOf, fileDatabase } from "../../support/database.js";
import { team } from "../../support/notation.js";
import { Store } from "./store.js";

const { database } = await fileDatabase();
const ROSTER = "A B>A C>B D>B E>A";

/** The tree, which tonight's sync must leave as it is. */
async function treeAfterSync({ tenant }: Store, roster = ROSTER): Promise<string> {
  const tree = await tenant.tree();
  await tenant.sync(roster);
  expect([await tenant.tree(), await tenant.errors()]).toEqual([tree, []]);
  await tenant.expectSound();
  return tree;
}

test("a new member goes under the sa_manager unless another is named, and has a link for each SA", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("create_sa", { name: "west", manager: "C" });

  await store.run("add_member", { worker: "B", sa: "west" });
  await store.run("add_member", { worker: "E", sa: "west", manager: "B" });

  expect(await treeAfterSync(store)).toBe("A B>A B>C@west C>B C@west D>B E>A E>B@west");
  expect(await store.refusal("add_member", { worker: "B", sa: "west" })).toMatch(/^already_member/);
});

test("a member is removed only once their team and customers have gone up to their manager", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("add_customer", { name: "Acme", owner: "B" });

  expect(await store.refusal("remove_member", { worker: "B" })).toMatch(
    /^has_reports: .* has 2 reports: release the team first/,
  );
  await store.run("release_team", { worker: "B" });
  expect(await store.refusal("remove_member", { worker: "B" })).toMatch(/^has_customers: .* has 1 customer/);
  await store.run("release_customers", { worker: "B" });
  await store.run("remove_member", { worker: "B" });

  expect(await treeAfterSync(store)).toBe("A C>A D>A E>A");
  expect(await store.customers()).toBe("Acme@main:A");
  await store.run("add_member", { worker: "B", manager: "E" });
  expect(await treeAfterSync(store)).toBe("A B>E C>A D>A E>A");
});

test.each(["release_team", "release_customers", "remove_member"] as const)(
  "%s is not open to the sa_manager",
  async (kind) => {
    const store = await Store.create(database, ROSTER);

    expect(await store.refusal(kind, { worker: "A" })).toMatch(/^is_sa_manager/);
  },
);

describe("a reassignment", () => {
  test("refuses a loop, has a history, and lasts until the feed changes that link", async () => {
    const store = await Store.create(database, ROSTER);
    expect(await store.refusal("reassign_member", { worker: "B", manager: "C" })).toMatch(/^cycle/);
    expect(await store.refusal("reassign_member", { worker: "A", manager: "E" })).toMatch(/^cycle/);
    expect(await store.refusal("reassign_member", { worker: "B", manager: "B" })).toMatch(/^self_management/);
    const before = await clockOf(database);

    await store.run("reassign_member", { worker: "C", manager: "E" });

    expect(await treeAfterSync(store)).toBe("A B>A C>E D>B E>A");
    expect(await store.tenant.tree({ asOf: before })).toBe(ROSTER);
    expect((await store.tenant.timeline("C")).at(-1)).toMatch(/manual: manager E$/);
    await store.tenant.sync("A B>A C>D D>B E>A");
    expect(await store.tenant.tree()).toContain("C>D");
  });

  test("of a manager writes nothing for those below", async () => {
    const store = await Store.create(database, `A B>A ${team(50, "M").replace("M", "M>A")}`);
    const before = await store.tenant.countWrites();

    await store.run("reassign_member", { worker: "M", manager: "B" });

    // The link and the membership, each superseded by its closed past and its new present.
    expect((await store.tenant.countWrites()) - before).toBe(6);
  });
});

test("a change of manager takes a member with no team, and the old one keeps team and customers", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("add_customer", { name: "Acme", owner: "A" });
  expect(await store.refusal("change_manager", { worker: "B" })).toMatch(
    /^has_reports.*release the team first/,
  );

  await store.run("change_manager", { worker: "C" });

  expect(await treeAfterSync(store)).toBe("A>C B>A C D>B E>A");
  expect([await store.accounts(), await store.customers()]).toEqual(["main:C", "Acme@main:A"]);
});

test("a leaver's customers wait for a decision, which gives them to the manager", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("add_customer", { name: "Acme", owner: "C" });

  await store.tenant.sync("A B>A D>B E>A");
  expect(await store.tenant.tree()).toContain("C>B:suspended");
  expect([await store.tenant.errors(), await store.customers()]).toEqual([
    ["leaver_has_dependants C"],
    "Acme@main:C",
  ]);
  expect(await store.refusal("add_customer", { name: "Brio", owner: "C" })).toMatch(
    /^not_a_member.*has left/,
  );

  const { notes } = await store.tenant.decide("leaver_has_dependants", { kind: "release" });
  expect(notes).toContain("The customers of C go to B.");
  expect(await treeAfterSync(store, "A B>A D>B E>A")).toBe("A B>A D>B E>A");
  expect(await store.customers()).toBe("Acme@main:B");
});

describe("a roll-up", () => {
  async function firm(): Promise<Store> {
    const store = await Store.create(database, `${ROSTER} W>B@west`);
    await store.run("add_member", { worker: "C", sa: "west" });
    await store.run("add_customer", { name: "Acme", owner: "C" });
    await store.run("add_customer", { name: "Brio", owner: "C", sa: "west" });
    const metrics = [
      { customer: "Acme", name: "revenue", value: 0.1 },
      { customer: "Acme", name: "revenue", value: 0.2 },
      { customer: "Brio", name: "revenue", value: 100 },
      { worker: "B", name: "visits", value: 9 },
      { worker: "B", name: "visits", value: 2, mode: "set" as const },
      { worker: "E", name: "visits", value: 5 },
    ];
    await store.run("record_metrics", { metrics });
    return store;
  }

  test("of a member covers those below in that SA alone, and follows a customer to its new owner", async () => {
    const store = await firm();
    expect(await store.rollup("B")).toMatchObject({
      scope: "extended_actor",
      headCount: 3,
      customers: 1,
      metrics: { revenue: 0.3, visits: 2 },
    });

    await store.run("reassign_customer", { name: "Acme", owner: "E" });

    expect((await store.rollup("B")).metrics).toEqual({ visits: 2 });
    expect((await store.rollup("E")).metrics).toEqual({ revenue: 0.3, visits: 5 });
  });

  test("of an SA covers all SAs below it, and counts a person once", async () => {
    const store = await firm();

    expect(await store.saRollup()).toMatchObject({
      scope: "extended_sa",
      headCount: 6,
      memberships: 7,
      customers: 2,
      metrics: { revenue: 100.3, visits: 7 },
    });
    expect(await store.saRollup("west")).toMatchObject({ headCount: 2, customers: 1 });
  });

  test("takes any name for a metric, and none of a batch in which one holder is unknown", async () => {
    const store = await firm();
    const odd = { worker: "D", name: "__proto__", value: 1 };

    const metrics = [odd, { customer: "Nobody", name: "bids", value: 1 }];
    expect(await store.refusal("record_metrics", { metrics })).toMatch(/^not_found/);
    await store.run("record_metrics", { metrics: [odd] });

    expect(Object.entries((await store.rollup("D")).metrics)).toEqual([["__proto__", 1]]);
  });
});

describe("withdrawing a guest's seat is removing the member", () => {
  async function withGuest() {
    const store = await Store.create(database, `${ROSTER} W>A@west`);
    await store.run("add_member", { worker: "B", sa: "west" });
    const [{ id }] = await store.tenant.overrides();
    return { store, withdraw: (more = {}) => store.tenant.request({ withdraw: id, ...more }) };
  }

  test("so it is refused while they have reports or customers, and cannot be dated", async () => {
    const { store, withdraw } = await withGuest();
    await store.run("add_member", { worker: "E", sa: "west", manager: "B" });
    await store.run("add_customer", { name: "Acme", owner: "B", sa: "west" });

    await expect(withdraw()).rejects.toMatchObject({ code: "has_reports" });
    await store.run("release_team", { worker: "B", sa: "west" });
    await expect(withdraw()).rejects.toMatchObject({ code: "has_customers" });
    await expect(withdraw({ effective: "2071-01-01" })).rejects.toThrow("with no date");
  });

  test("so they leave its teams, and a later return gives no access back", async () => {
    const { store, withdraw } = await withGuest();
    await store.run("create_team", { name: "Audit", owner: "W", sa: "west" });
    await store.run("grant_resource", { team: "Audit", resource: "files" });
    await store.run("add_to_team", { team: "Audit", worker: "B" });

    await withdraw();
    await store.run("add_member", { worker: "B", sa: "west" });

    expect(await store.check("B")).toBe("no_path");
    await store.tenant.expectSound();
  });
});

test("a customer is removed with its metrics, and its owner is then free to go", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("add_customer", { name: "Acme", owner: "E" });
  await store.run("record_metrics", { metrics: [{ name: "visits", value: "3", customer: "Acme" }] });
  expect(await store.saRollup()).toMatchObject({ customers: 1, metrics: { visits: 3 } });

  await store.run("remove_customer", { name: "Acme" });
  await store.run("remove_member", { worker: "E" });

  const { customers, metrics } = await store.saRollup();
  expect([customers, metrics, await store.tenant.tree()]).toEqual([0, {}, "A B>A C>B D>B"]);
});

test("no head count includes the placeholder for unknown managers", async () => {
  const store = await Store.create(database);
  await store.tenant.sync("A B>A C>Z D>Z@west W>A@west V>W@west", { mapping: { unresolved: "placeholder" } });

  const [ofSa, ofHead] = [await store.saRollup(), await store.rollup("A")];

  expect([ofSa.headCount, ofSa.memberships, ofHead.headCount]).toEqual([6, 6, 3]);
  expect(ofHead.teams.map(({ headCount }) => headCount)).toEqual([1, 1]);
});
