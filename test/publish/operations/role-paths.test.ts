import { expect, test } from "vitest";
import { fileDatabase } from "../../support/database.js";
import { Store, WITH_ROLES } from "./store.js";

const { database } = await fileDatabase();

const mapping = { ...WITH_ROLES.mapping, root: "O" };
const FIRM = "O#OWNER M1>O#MANAGER M2>O#MANAGER A1>M1#ASSISTANT_MANAGER R1>M1#SALES_REP R2>M2#SALES_REP";

async function firm(config = {}): Promise<Store> {
  const store = await Store.create(database);
  await store.tenant.sync(FIRM, { mapping });
  await store.run("set_role_config", config);
  return store;
}

const feed = ({ tenant }: Store, rows: string, more = {}) =>
  tenant.sync(rows, { mapping: { ...mapping, ...more }, incremental: true });

const setRole = ({ tenant }: Store, worker: string, value: string) =>
  tenant.request({ worker, field: "role", value });

/** "M1>O M2>O": the members with this published role, and their managers. */
async function holders({ tenant }: Store, role: string): Promise<string> {
  await tenant.expectSound();
  const rows = await tenant.select<{ link: string }>(
    `select distinct own.worker_id || coalesce('>' || boss.worker_id, '') as link
     from memberships as seat
     join person_versions as version on version.person_id = seat.person_id
       and version.recorded_to is null and version.valid_to is null
     join persons as own on own.id = seat.person_id
     left join persons as boss on boss.id = manager_id
     where seat.tenant_id = $1 and role = $2
     order by 1`,
    role,
  );
  return rows.map(({ link }) => link).join(" ");
}

test.each(["R1>O#MANAGER", "R1>M1#MANAGER"])(
  "the promotion %s is held at the limit until there is room",
  async (row) => {
    const store = await firm({ max_managers: 2 });

    await feed(store, row);
    expect([await holders(store, "MANAGER"), await holders(store, "SALES_REP")]).toEqual([
      "M1>O M2>O",
      "R1>M1 R2>M2",
    ]);
    expect((await store.tenant.findings()).map(({ message }) => message).join()).toContain("no room for R1");

    await store.run("set_role_config", { max_managers: 3 });
    expect(await holders(store, "MANAGER")).toContain(row.split("#")[0]);
  },
);

test("nobody goes under someone whose promotion is held, and a promotion into a freed place passes", async () => {
  const store = await firm({ max_managers: 2 });

  await feed(store, "R1>O#MANAGER R2>R1#SALES_REP");
  expect(await holders(store, "SALES_REP")).toBe("R1>M1 R2>M2");

  await feed(store, "M2>O:terminated#MANAGER");
  expect([await holders(store, "SALES_REP"), await store.tenant.errors()]).toEqual(["R2>R1", []]);
});

test("a role that is set by hand cannot pass a limit, also while a feed's change is held for it", async () => {
  const store = await firm({ max_managers: 2 });
  await feed(store, "X>O Y>O M3>O#MANAGER R1>O#MANAGER");

  for (const worker of ["X", "R1"])
    await expect(setRole(store, worker, "Manager")).rejects.toMatchObject({ code: "role_rule" });
  await setRole(store, "Y", "Cook");

  expect(await holders(store, "MANAGER")).toBe("M1>O M2>O");
});

test.each([
  [{ max_sales_reps_per_parent: 1 }, "A1>M1#SALES_REP", "SALES_REP", "R1>M1 R2>M2"],
  [{ roles_enabled: { ASSISTANT_MANAGER: false } }, "R2>M2#ASSISTANT_MANAGER", "ASSISTANT_MANAGER", "A1>M1"],
  [{ max_managers: 2 }, "M3>Nobody#MANAGER", "MANAGER", "M1>O M2>O"],
])("under %o, the row %s gives nobody that role", async (config, row, role, expected) => {
  const store = await firm(config);

  await feed(store, row, { unresolved: "placeholder" });

  expect(await holders(store, role)).toBe(expected);
  expect(await store.tenant.errors()).toContain(`role_rule ${row.slice(0, 2)}`);
});

test("no path links a rep to a parent whose role is switched off", async () => {
  const store = await firm({ roles_enabled: { ASSISTANT_MANAGER: false } });

  expect(await store.refusal("reassign_member", { worker: "R1", manager: "A1" })).toContain("switched off");
  expect(await store.refusal("link_roles", { child: "R1", parent: "A1" })).toContain("switched off");
  await feed(store, "R2>A1#SALES_REP");

  expect(await holders(store, "SALES_REP")).toBe("R1>M1 R2>M2");
  expect(await store.tenant.errors()).toContain("role_rule R2");
});

test("a rule that is off blocks no link, and one that is on does", async () => {
  const store = await firm();
  const rule = await store.ruleId("MANAGER", "SALES_REP");
  await store.run("set_role_rule", { rule, is_enabled: false });

  await store.run("link_roles", { child: "R1", parent: "M2" });
  await store.run("link_roles", { child: "R2", parent: "M1", rule });

  expect(await holders(store, "SALES_REP")).toBe("R1>M2 R2>M1");
  expect(await store.refusal("link_roles", { child: "R1", parent: "O" })).toContain("must report to");
});

test("rules and limits bind the guests of an SA that was made by hand", async () => {
  const store = await firm({ max_sales_reps_per_parent: 1 });
  const sa = "pop-up";
  await store.run("create_sa", { name: sa, manager: "M1" });
  await store.run("add_member", { worker: "R1", sa });

  expect(await store.refusal("add_member", { worker: "R2", manager: "R1", sa })).toMatch(
    /^role_rule.*must report/,
  );
  expect(await store.refusal("add_member", { worker: "R2", sa })).toMatch(/^role_rule.*may have 1 sales rep/);
  await store.run("add_member", { worker: "A1", sa });
  await store.run("add_member", { worker: "R2", manager: "A1", sa });
  expect(await store.refusal("reassign_member", { worker: "R2", manager: "R1", sa })).toMatch(/^role_rule/);
  expect(await store.refusal("change_manager", { worker: "R1", sa })).toMatch(/^role_rule/);
  await expect(setRole(store, "A1", "Cook")).rejects.toMatchObject({ code: "role_rule" });

  await feed(store, "A1>M1#Cook");
  expect(await store.tenant.errors()).toEqual(["role_rule R2"]);
  await store.run("set_role_config", { max_sales_reps_per_parent: null });
  await store.tenant.decide("role_rule", { kind: "manager", manager: "M1" });
  expect([await holders(store, "SALES_REP"), await store.tenant.errors()]).toEqual(["R1>M1 R2>M1 R2>M2", []]);
});

test("a manager who is only a guest counts against the limit", async () => {
  const store = await firm({ max_managers: 2 });
  await store.run("create_sa", { name: "pop-up", manager: "M2" });
  await store.run("reassign_member", { worker: "R2", manager: "M1" });
  await store.run("remove_member", { worker: "M2" });

  await feed(store, "M3>O#MANAGER");

  expect(await holders(store, "MANAGER")).toBe("M1>O M2");
  expect(await store.refusal("create_sa", { name: "stall", manager: "M3" })).toMatch(/^role_rule/);
});

test("nobody is added under an sa_manager who has left", async () => {
  const store = await Store.create(database, "A B>A C>A D>A");
  await store.run("create_sa", { name: "west", manager: "B" });
  await store.run("add_member", { worker: "C", sa: "west" });
  await store.tenant.sync("A B>A:terminated C>A D>A");
  await store.run("create_sa", { name: "east", manager: "C" });
  await store.tenant.sync("A:terminated B>A:terminated C>A D>A E>Nobody");

  expect(await store.refusal("add_member", { worker: "E" })).toMatch(/^no_manager: .*has left/);
});
