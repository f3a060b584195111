import { expect, test } from "vitest";
import { listAnchors } from "../../../src/directory/accounts/anchors.js";
import { fileDatabase } from "../../support/database.js";
import { Store } from "./store.js";

const { database } = await fileDatabase();
const ROSTER = "A B>A C>B D>A";

test("a new SA has one manager: the one named, or else the parent's, by a membership of its own", async () => {
  const store = await Store.create(database, ROSTER);

  await store.run("create_sa", { name: "west", manager: "B" });
  await store.run("create_sa", { name: "coast", parent: "west" });
  await store.tenant.sync(ROSTER);

  expect(await store.accounts()).toBe("coast<west:B main:A west<main:B");
  expect(await store.tenant.tree()).toBe("A B>A B@coast B@west C>B D>A");
  expect(await store.anchors()).toBe("coast<west west<main");
  await store.tenant.expectSound();
});

test("an SA is not made at all if its manager, name, parent or anchor will not do", async () => {
  const store = await Store.create(database, ROSTER, "A B>A C>B D>A:terminated");
  const stranger = await Store.create(database, "X W>X@theirs");
  const [foreign] = await listAnchors(database, stranger.tenant.id);
  await store.run("create_sa", { name: "west" });

  expect(await store.refusal("create_sa", { name: "west" })).toMatch(/^already_exists/);
  expect(await store.refusal("create_sa", { name: "east", manager: "D" })).toMatch(/^not_employed/);
  expect(await store.refusal("create_sa", { name: "east", manager: "X" })).toMatch(/^not_found/);
  expect(await store.refusal("create_sa", { name: "east", parent: "theirs" })).toMatch(/^not_found/);
  expect(await store.refusal("create_sa", { name: "east", parent: "SA_ROOT" })).toMatch(/^outside_branch/);
  expect(await store.refusal("create_sa", { name: "east", anchor: "west" })).toMatch(/^anchor_in_use/);
  expect(await store.refusal("create_sa", { name: "east", anchor: String(foreign?.id) })).toMatch(
    /^not_found/,
  );
});

test("an SA moves with its anchor, within the branch and never below itself, and a sync leaves it there", async () => {
  const roster = "A W>A@west E>A@east";
  const store = await Store.create(database, roster);
  const branch = store.tenant.name;

  await store.run("move_sa", { name: "east", parent: "west" });
  await store.tenant.sync(roster);

  expect(await store.accounts()).toBe("east<west:E main:A west<main:W");
  expect(await store.anchors()).toBe("east<west west<main");
  expect(await store.refusal("move_sa", { name: "west", parent: "east" })).toMatch(/^cycle.*move "east" out/);
  expect(await store.refusal("move_sa", { name: "west", parent: "west" })).toMatch(/^cycle/);
  expect(await store.refusal("move_sa", { name: "west", parent: "SA_ROOT" })).toMatch(/^outside_branch/);
  expect(await store.refusal("move_sa", { name: branch, parent: "west" })).toMatch(/^outside_branch/);
  await store.run("move_sa", { name: "east", parent: branch });
  expect(await store.accounts()).toBe("east<main:E main:A west<main:W");
  await store.tenant.expectSound();
});

test("an anchor may drift from its SA's place, until it is reconciled", async () => {
  const store = await Store.create(database, ROSTER);
  await store.run("add_anchor", { name: "Holding" });
  await store.run("add_anchor", { name: "West Ltd" });
  await store.run("create_sa", { name: "west", anchor: "West Ltd" });

  await store.run("move_anchor", { anchor: "West Ltd", parent: "Holding" });
  expect(await store.anchors()).toBe("Holding<main West Ltd<Holding!");
  expect(await store.refusal("move_anchor", { anchor: "Holding", parent: "West Ltd" })).toMatch(/^cycle/);
  await store.tenant.expectSound();

  await store.run("reconcile_anchors", {});
  expect(await store.anchors()).toBe("Holding<main West Ltd<main");
});

test("nothing is inferred from another SA, and no link crosses into one", async () => {
  const store = await Store.create(database, "A B>A W>A@west V>W@west");
  await store.run("add_customer", { name: "Acme", owner: "B" });
  await store.createTeam("Audit", "B");

  const refusals = [
    await store.refusal("reassign_member", { worker: "V", manager: "A" }),
    await store.refusal("add_member", { worker: "B", sa: "west", manager: "A" }),
    await store.refusal("change_manager", { worker: "B", sa: "west" }),
    await store.refusal("reassign_customer", { name: "Acme", owner: "V" }),
    await store.refusal("add_to_team", { team: "Audit", worker: "V" }),
  ];

  for (const refusal of refusals) expect(refusal).toMatch(/^not_a_member.*add them first/);
});

test("a preview says what an operation does and changes nothing; the real one is audited and announced", async () => {
  const store = await Store.create(database, ROSTER);
  const [before, { length }] = [await store.fingerprint(), await store.tenant.events()];

  const preview = await store.run("create_sa", { name: "west", manager: "B" }, true);
  expect(await store.fingerprint()).toEqual(before);
  const done = await store.run("create_sa", { name: "west", manager: "B" });

  expect([preview.status, preview.steps]).toEqual(["dry_run", done.steps]);
  expect((await store.tenant.events(length)).map(({ type }) => type)).toContain("sa.changed");
  expect(
    await store.tenant.select(
      "select actor, reason from audit_entries where tenant_id = $1 and action = 'create_sa'",
    ),
  ).toEqual([{ actor: "operator", reason: "Confirmed by HR" }]);
});

test("a feed that names SA_ROOT means the tenant's branch, and makes no second one", async () => {
  const store = await Store.create(database);
  const rows = ["id,manager,sa,parent", "A,,SA_ROOT,", "B,A,,", "W,A,west,SA_ROOT"];

  await store.tenant.sync(rows, { mapping: { columns: { sa: "sa", parentSa: "parent" } } });

  expect(await store.accounts()).toBe("main:A west<main:W");
});
