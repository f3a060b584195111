import { describe, expect, onTestFinished, test } from "vitest";
import { requireCard } from "../../../src/directory/people/cards.js";
import { listRoleRules } from "../../../src/directory/roles/documents.js";
import { listSalesReps } from "../../../src/directory/roles/sales-reps.js";
import { publishDueChanges } from "../../../src/publish/timer.js";
import { atTime } from "../../support/clock.js";
import { fileDatabase } from "../../support/database.js";
import { noProgress } from "../../support/tenant.js";
import { Store, WITH_ROLES } from "./store.js";

const { database } = await fileDatabase();

const ROLES = { O: "OWNER", M: "MANAGER", A: "ASSISTANT_MANAGER", R: "SALES_REP", B: "BROKER" };

/** An id's first letter says its role: "O M1>O R1>M1". */
async function sync({ tenant }: Store, roster: string, incremental = false): Promise<void> {
  const rows = roster
    .split(" ")
    .map((row) => (ROLES[row.charAt(0)] ? `${row}#${ROLES[row.charAt(0)]}` : row));
  await tenant.sync(rows.join(" "), { mapping: { ...WITH_ROLES.mapping, root: "O" }, incremental });
}

async function firm(roster: string): Promise<Store> {
  const store = await Store.create(database);
  await sync(store, roster);
  return store;
}

async function stateOf({ tenant }: Store): Promise<string[]> {
  await tenant.expectSound();
  return [(await tenant.tree()).replace(/#\w+/g, ""), ...(await tenant.errors())];
}

test("four rules are on by default, none with approval, and an owner alone is valid", async () => {
  const rules = await listRoleRules(database, null);

  expect(
    rules
      .filter((rule) => rule.is_enabled)
      .map((rule) => `${rule.parent_role}>${rule.child_role}`)
      .sort(),
  ).toEqual([
    "ASSISTANT_MANAGER>SALES_REP",
    "MANAGER>ASSISTANT_MANAGER",
    "MANAGER>SALES_REP",
    "OWNER>MANAGER",
  ]);
  expect([rules.length, rules.some((rule) => rule.requires_approval)]).toEqual([16, false]);
  expect(await stateOf(await firm("O"))).toEqual(["O"]);
});

test("a tenant without roles notices nothing, even where its titles look like them", async () => {
  const store = await Store.create(database, "A#SALES_REP B>A#OWNER C>A#MANAGER");
  await store.run("set_role_config", { max_managers: 0 });

  expect(await stateOf(store)).toEqual(["A B>A C>A"]);
});

test("a broken rule is a finding for a feed, and a refusal for an operation", async () => {
  const store = await firm("O M1>O M2>O R1>M1");

  expect(await store.refusal("reassign_member", { worker: "M2", manager: "M1" })).toMatch(
    /^role_rule.*Give them another manager/,
  );
  await sync(store, "O M1>O M2>O R1>O R2>R1");

  expect(await stateOf(store)).toEqual(["M1>O M2>O O R1>M1", "role_rule R1", "role_rule R2"]);
});

test("managers need report to an owner only where there is one, and only while that rule is on", async () => {
  const store = await Store.create(database);
  await store.tenant.sync("X M1>X#MANAGER", WITH_ROLES);
  expect(await stateOf(store)).toEqual(["M1>X X"]);

  await store.tenant.sync("X M1>X#MANAGER O>X#OWNER", WITH_ROLES);
  expect(await stateOf(store)).toEqual(["M1>X O>X X", "role_rule M1"]);

  await store.run("set_role_rule", { rule: await store.ruleId("OWNER", "MANAGER"), is_enabled: false });
  expect(await stateOf(store)).toEqual(["M1>X O>X X"]);
});

test("a global rule holds in each tenant that has not overridden it", async () => {
  const [plain, own] = [await firm("O M1>O"), await firm("O M1>O")];
  const rule = await own.ruleId("MANAGER", "BROKER");
  await own.run("set_role_rule", { rule, is_enabled: false });
  onTestFinished(async () => void (await own.run("set_global_role_rule", { rule, is_enabled: false })));

  await own.run("set_global_role_rule", { rule, is_enabled: true });
  for (const store of [plain, own]) await sync(store, "B1>O", true);
  expect([await plain.tenant.errors(), await own.tenant.errors()]).toEqual([["role_rule B1"], []]);

  await own.run("reset_role_rule", { rule });
  expect(await own.tenant.errors()).toEqual(["role_rule B1"]);
});

test("a new global rule is applied to another tenant's people with no sync of its own", async () => {
  const [other, own] = [await firm("O M1>O B1>O"), await firm("O")];
  const rule = await own.ruleId("MANAGER", "BROKER");
  onTestFinished(async () => void (await own.run("set_global_role_rule", { rule, is_enabled: false })));

  await own.run("set_global_role_rule", { rule, is_enabled: true });
  const [{ due }] = await other.tenant.select(
    "select instant_of(next_change_at) as due from tenants where id = $1",
  );
  await atTime(database, due, () => publishDueChanges(database, other.tenant.id, noProgress));

  expect(await other.tenant.errors()).toEqual(["role_rule B1"]);
});

test.each([
  [{ max_managers: 2 }, "M3>O"],
  [{ max_assistant_managers_per_manager: 1 }, "A2>M1"],
  [{ max_sales_reps_per_parent: 1 }, "R0>M1"],
])("under %o, the newcomer %s is held until the limit goes", async (limit, row) => {
  const roster = "A1>M1 M1>O M2>O O R1>M1 R2>M2";
  const store = await firm(roster);
  await store.run("set_role_config", limit);

  await sync(store, row, true);
  expect(await stateOf(store)).toEqual([roster, `role_rule ${row.slice(0, 2)}`]);

  await store.run("set_role_config", { [Object.keys(limit).join()]: null });
  expect(await stateOf(store)).toEqual([expect.stringContaining(row)]);
});

test("an operation cannot pass a limit, nor a feed bring a role that is off", async () => {
  const store = await firm("O M1>O M2>O R1>M1 R2>M2");
  await store.run("set_role_config", {
    max_sales_reps_per_parent: 1,
    roles_enabled: { ASSISTANT_MANAGER: false },
  });

  expect(await store.refusal("reassign_member", { worker: "R2", manager: "M1" })).toMatch(/^role_rule/);
  await sync(store, "A1>M1", true);
  expect(await store.tenant.errors()).toEqual(["role_rule A1"]);
});

test.each([
  [{ max_managers: 1 }, "O M1>O M2>O", "M2", "O"],
  [{ max_assistant_managers_per_manager: 1 }, "O M1>O A1>M1 A2>M1", "A2", "M1"],
  [{ roles_enabled: { SALES_REP: false } }, "O M1>O R1>M1", "R1", "M1"],
])(
  "under %o, an operation cannot add a member for whom there is no room",
  async (config, roster, worker, manager) => {
    const store = await firm(roster.replace(`${worker}>${manager}`, `${worker}>Nobody`));
    await store.run("set_role_config", config);

    expect(await store.refusal("add_member", { worker, manager })).toMatch(/^role_rule/);
  },
);

test("a leaver cannot be resurrected past a limit", async () => {
  const store = await firm("O M1>O");
  await store.run("set_role_config", { max_managers: 1 });
  await sync(store, "O M1>O:terminated M2>O");

  const resurrection = { worker: "M1", field: "status", value: "active", onlyIfLeft: true } as const;
  await expect(store.tenant.request(resurrection)).rejects.toMatchObject({ code: "role_rule" });
  expect(await stateOf(store)).toEqual(["M2>O O"]);
});

test("a manager's reps are found below assistants of any depth, and below one who has left", async () => {
  const store = await firm("O M1>O M2>O A1>M1 R1>A1 R2>M1 R3>M1 R4>M2");
  const rule = await store.ruleId("ASSISTANT_MANAGER", "ASSISTANT_MANAGER");
  await store.run("set_role_rule", { rule, is_enabled: true });

  await sync(store, "A2>A1 R5>A2", true);
  await sync(store, "A1>M1:terminated R3>M1:terminated", true);

  const reps = await store.read(async (view) => listSalesReps(view, await requireCard(view, "M1")));
  expect(reps.map(({ workerId }) => workerId)).toEqual(["R1", "R2", "R5"]);
});

describe("placement", () => {
  test("leaves a rep whom the feed gives a manager where they are told to go", async () => {
    const store = await firm("O M1>O A1>M1 R1>M1");
    await store.run("remove_member", { worker: "R1" });

    await store.run("add_member", { worker: "R1", manager: "M1" });

    expect(await stateOf(store)).toEqual(["A1>M1 M1>O O R1>M1"]);
  });

  test("gives a new rep to the least loaded assistant, and leaves those whom a feed placed", async () => {
    const store = await firm("O M1>O R1>M1 A1>M1 A2>M1 R2>A1 R3 R4>M1");

    const { result } = await store.run("link_roles", { parent: "M1", child: "R3" });

    expect(result).toMatchObject({ parent_user_id: "A2" });
    expect(await stateOf(store)).toEqual(["A1>M1 A2>M1 M1>O O R1>M1 R2>A1 R3>A2 R4>M1"]);
  });

  test.each([
    ["O M1>O R1", "on"],
    ["O M1>O A1>M1 R1", "off"],
  ])("in %s, with the assistants' rule %s, gives the rep to the manager", async (roster, state) => {
    const store = await firm(roster);
    const rule = await store.ruleId("ASSISTANT_MANAGER", "SALES_REP");
    await store.run("set_role_rule", { rule, is_enabled: state === "on" });

    await store.run("add_member", { worker: "R1", manager: "M1" });

    expect(await stateOf(store)).toEqual([expect.stringContaining("R1>M1")]);
  });

  test("in bulk takes only reps with no parent, spreads them, and says who finds no room", async () => {
    const store = await firm("O M1>O M2>O R1>M1 R2 R3 R4 R5 R6>Nobody");
    await store.run("set_role_config", { max_sales_reps_per_parent: 2 });

    const { result, notes } = await store.run("place_reps", {});

    expect([result, notes]).toEqual([{ placed: 3, left: 1 }, [expect.stringContaining("R5")]]);
    expect((await store.rollup("O")).teams.map(({ headCount }) => headCount)).toEqual([3, 3]);
    expect(await store.tenant.errors()).toEqual(["manager_not_found R6", "multiple_roots R5"]);
  });
});

describe("an approval", () => {
  async function strictFirm(): Promise<Store> {
    const store = await firm("O M1>O M2>O R1>M1");
    await store.run("set_role_rule", {
      rule: await store.ruleId("MANAGER", "SALES_REP"),
      requires_approval: true,
    });
    return store;
  }
  async function submit(store: Store, resource?: string): Promise<number> {
    const { result } = await store.run("submit_approval", { worker: "R1", action: "Open it", resource });
    expect(result?.status).toBe("PENDING_APPROVAL");
    return Number(String(result?.approvalId).slice(2));
  }

  test("that a rule asks for cannot be sent along a dotted line instead", async () => {
    const store = await strictFirm();
    await store.run("set_record", { type: "dotted_line", subject: "R1", object: "M2" });

    const request = { worker: "R1", action: "Discount", route: "dotted_line" } as const;
    expect(await store.refusal("submit_approval", request)).toMatch(/^invalid: route: .* their manager/);
  });

  test("is still needed when a feed takes the manager's role away", async () => {
    const store = await strictFirm();
    await store.createTeam("Audit", "R1");

    await store.tenant.sync("M1>O#Cook", {
      mapping: { ...WITH_ROLES.mapping, root: "O" },
      incremental: true,
    });

    expect(await store.check("R1")).toBe("approval_needed");
  });

  test("that nobody had to decide opens nothing once a rule asks for one", async () => {
    const store = await firm("O M1>O R1>M1");
    await store.createTeam("Audit", "R1");
    await store.run("submit_approval", { worker: "R1", action: "Open it", resource: "files" });

    const rule = await store.ruleId("MANAGER", "SALES_REP");
    await store.run("set_role_rule", { rule, requires_approval: true });

    expect(await store.check("R1")).toBe("approval_needed");
  });

  test("is decided once, by the requester's manager alone, and is not needed where no rule asks", async () => {
    const store = await strictFirm();
    const decision = { approval: await submit(store), verdict: "reject" } as const;

    expect(await store.refusal("decide_approval", { ...decision, approver: "R1" })).toMatch(/^own_approval/);
    expect(await store.refusal("decide_approval", { ...decision, approver: "O" })).toMatch(/^not_approver/);
    expect((await store.run("decide_approval", { ...decision, approver: "M1" })).result?.status).toBe(
      "REJECTED",
    );
    expect(await store.refusal("decide_approval", { ...decision, approver: "M1" })).toMatch(
      /^already_decided/,
    );
    expect((await store.run("submit_approval", { worker: "M1", action: "Hire" })).result?.status).toBe(
      "APPROVED",
    );
  });

  test("is needed on top of a team path, never in its place, and can be revoked", async () => {
    const store = await strictFirm();
    await store.createTeam("Audit", "R1");
    const [forFiles, forOther] = [await submit(store, "files"), await submit(store, "other")];
    await store.run("decide_approval", { approval: forOther, verdict: "approve", approver: "M1" });
    expect([await store.check("R1"), await store.why("R1")]).toEqual(["approval_needed", []]);
    expect([await store.check("R1", "other"), await store.check("M1")]).toEqual(["no_path", "team_path"]);

    await store.run("decide_approval", { approval: forFiles, verdict: "approve", approver: "M1" });
    expect(await store.check("R1")).toBe("team_path");
    await store.run("decide_approval", { approval: forFiles, verdict: "revoke", approver: "M1" });
    expect(await store.check("R1")).toBe("approval_needed");
  });
});

test("neither a role that is set by hand nor a new sa_manager can break a rule", async () => {
  const store = await firm("O M1>O M2>O R1>M1");

  await expect(store.tenant.request({ worker: "M1", field: "role", value: "BROKER" })).rejects.toThrow(
    "That would break a role rule",
  );
  expect(await store.refusal("change_manager", { worker: "M2" })).toMatch(
    /^role_rule: .* must report to an owner/,
  );
});

test("a head whose role needs a manager stays the head, with a finding until the role or the rule changes", async () => {
  const store = await Store.create(database);
  const mapping = { ...WITH_ROLES.mapping, root: "M1" };
  await store.tenant.sync("M1#MANAGER R1>M1#SALES_REP", { mapping });
  expect(await stateOf(store)).toEqual(["M1 R1>M1"]);

  await store.tenant.sync("M1#MANAGER R1>M1#SALES_REP O>M1#OWNER", { mapping });

  expect(await stateOf(store)).toEqual(["M1 O>M1 R1>M1", "role_rule M1"]);
  expect(await store.tenant.findings()).toMatchObject([
    { message: expect.stringMatching(/M1.* has no manager, but a manager must report to an owner\.$/) },
  ]);
  await store.run("set_role_rule", { rule: await store.ruleId("OWNER", "MANAGER"), is_enabled: false });
  expect(await stateOf(store)).toEqual(["M1 O>M1 R1>M1"]);
});
