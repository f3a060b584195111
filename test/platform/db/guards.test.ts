import { describe, expect, it } from "vitest";
import { inTransaction } from "../../../src/platform/db/database.js";
import { fileDatabase } from "../../support/database.js";
import { TestTenant } from "../../support/tenant.js";
import { RawSql } from "./raw-sql.js";

const { database } = await fileDatabase();

const ROSTER = "A B>A C>B D>A W>A@west V>W@west N>Z";
const TREE = "A B>A C>B D>A V>W@west W@west";
const VERSIONED = ["person_versions", "manages_versions", "membership_versions"];

async function setUp(roster = ROSTER): Promise<{ tenant: TestTenant; sql: RawSql }> {
  const tenant = await TestTenant.create(database, roster);
  return { tenant, sql: new RawSql(tenant) };
}

function commit(...statements: string[]): Promise<unknown> {
  return inTransaction(database, (tx) => tx.query(statements.join(";")));
}

const other = await setUp();

async function expectRefused(why: string, statementsOf: (sql: RawSql, stranger: RawSql) => string[]) {
  const { tenant, sql } = await setUp();

  await expect(commit(...statementsOf(sql, other.sql))).rejects.toMatchObject({
    code: expect.stringMatching(/^23/),
    message: expect.stringContaining(why),
  });

  expect(await tenant.tree()).toBe(TREE);
  await tenant.expectSound();
}

describe("raw SQL on the tree", () => {
  it("may make a sound change", async () => {
    const { tenant, sql } = await setUp();

    await commit(sql.move("C", "D"), sql.relink("C", "D"));

    expect(await tenant.tree()).toBe("A B>A C>D D>A V>W@west W@west");
  });

  it.each<[string, string, (sql: RawSql, stranger: RawSql) => string[]]>([
    ["add a second root", "second root", (sql) => [sql.join("N", null)]],
    ["cut a member loose", "second root", (sql) => [sql.move("B", null)]],
    ["make a member their own manager", "nobody_manages_themselves", (sql) => [sql.move("B", "B")]],
    ["make a person their own manager", "nobody_manages_themselves", (sql) => [sql.relink("B", "B")]],
    ["link members of two SAs", "member of the same SA", (sql) => [sql.move("C", "W")]],
    ["link to someone who is no member", "member of the same SA", (sql) => [sql.move("C", "N")]],
    ["remove a member who has reports", "member of the same SA", (sql) => [sql.leave("B")]],
    ["close a loop of members", "cycle", (sql) => [sql.move("B", "C")]],
    ["close a loop through the root", "cycle", (sql) => [sql.move("A", "C")]],
    ["close a loop of managers across SAs", "cycle", (sql) => [sql.relink("A", "V")]],
    ["give a member two managers", "one_membership_at_one_time", (sql) => [sql.join("C", "D")]],
    ["give a person two managers", "one_manager_at_one_time", (sql) => [sql.link("C", "D")]],
    [
      "give a person a second manager for a while",
      "at one time",
      (sql) => [sql.link("C", "D", "now()", "'2999-01-01'")],
    ],
    [
      "start a link before the last one ends",
      "at one time",
      (sql) => [sql.link("N", "A", "now()", "'2999-01-01'"), sql.link("N", "B")],
    ],
    [
      "start a membership before the last one ends",
      "at one time",
      (sql) => [sql.join("N", "A", "now()", "'2999-01-01'"), sql.join("N", "B")],
    ],
    ["remove all members, root included", "must be the root", (sql) => ["C", "B", "D", "A"].map(sql.leave)],
    [
      "change the root without the sa_manager",
      "must be the root",
      (sql) => [sql.leave("A"), sql.move("B", null), sql.join("A", "B")],
    ],
    ["change the sa_manager without the root", "must be the root", (sql) => [sql.appoint("B")]],
    [
      "make a member of another tenant's person",
      "nobody in its tenant",
      (sql, stranger) => [sql.join("N", "A").replace(sql.person("N"), stranger.person("N"))],
    ],
    [
      "join another tenant's SA",
      "SA of its own tenant",
      (sql, stranger) => [sql.join("N", "A").replace(sql.account(), stranger.account())],
    ],
    [
      "link to another tenant's person",
      "same tenant",
      (sql, stranger) => [sql.link("N", "A").replace(sql.person("A"), stranger.person("A"))],
    ],
  ])("cannot %s", (_, why, statementsOf) => expectRefused(why, statementsOf));

  it("cannot make a link that outlasts its manager, or starts before them", async () => {
    const lastYear = "now() - interval '1 year'";
    await expectRefused("as long as the link lasts", (sql) => [sql.join("N", "A", lastYear)]);
    await expectRefused("as long as the link lasts", (sql) => [
      sql.leave("B"),
      sql.join("B", "A", "now()", "now() + interval '1 day'"),
    ]);
  });

  it("cannot close a loop in the past alone", async () => {
    const period = (from: number, to: number) => [`'${from}-01-01'`, `'${to}-01-01'`] as const;
    await expectRefused("cycle", (sql) => [
      sql.link("B", "D", ...period(2001, 2003)),
      sql.link("D", "B", ...period(2002, 2004)),
    ]);

    const { sql } = await setUp();
    await commit(sql.link("B", "D", ...period(2001, 2002)), sql.link("D", "B", ...period(2002, 2004)));
  });

  it.each(["read committed", "repeatable read", "serializable"])(
    "cannot close a loop from two transactions at once, under %s",
    async (isolation) => {
      const { tenant, sql } = await setUp();
      const [first, second] = [await database.connect(), await database.connect()];
      try {
        for (const client of [first, second])
          await client.query(`begin isolation level ${isolation}; select 1`);
        await first.query(sql.move("B", "D"));
        const outcome = second.query(`${sql.move("D", "C")}; commit`).catch((error) => error);
        await first.query("commit");

        expect((await outcome).message).toMatch(/cycle|could not serialize/);
      } finally {
        for (const client of [first, second]) client.release(true);
      }
      expect(await tenant.tree()).toBe("A B>D C>B D>A V>W@west W@west");
    },
  );
});

describe.each(VERSIONED)("raw SQL on %s", (table) => {
  const ofD = (sql: RawSql) => `where person_id = ${sql.person("D")}`;

  it.each<[string, (sql: RawSql) => string[]]>([
    ["change a version", (sql) => [`update ${table} set source_id = null ${ofD(sql)}`]],
    ["end a version in place", (sql) => [`update ${table} set valid_to = now() ${ofD(sql)}`]],
    ["delete a version", (sql) => [`delete from ${table} ${ofD(sql)}`]],
    ["truncate", () => [`truncate ${table}`]],
    ["supersede in the past", (sql) => [`update ${table} set recorded_to = recorded_from ${ofD(sql)}`]],
    [
      "bring a superseded version back",
      (sql) => ["now()", "null"].map((end) => `update ${table} set recorded_to = ${end} ${ofD(sql)}`),
    ],
    [
      "record in the past",
      (sql) => [
        `create temporary table copied as select * from ${table} ${ofD(sql)}`,
        `update ${table} set recorded_to = now() ${ofD(sql)}`,
        `insert into ${table} select * from copied`,
      ],
    ],
  ])("cannot %s", (_, statementsOf) => expectRefused("history is never rewritten", statementsOf));
});

describe("raw SQL on what was received and decided", () => {
  it.each([
    "update payload_chunks set bytes = ''",
    "delete from payload_chunks",
    "update payloads set sha256 = ''",
    "update audit_entries set actor = 'someone else'",
    "delete from audit_entries",
    "update persons set worker_id = 'other'",
  ])("cannot %s", (statement) => expectRefused("history is never rewritten", () => [statement]));
});

describe("raw SQL that gives an SA a new root", () => {
  const SMALL_TEAM = "A B>A N>Z";
  const NEXT_WEEK = "now() + interval '7 days'";
  const handOver = (sql: RawSql, at: string, newRootUntil = "null") => [
    sql.correct("membership_versions", "B", { valid_to: at }),
    sql.correct("membership_versions", "A", { valid_to: at }),
    sql.join("N", null, at, newRootUntil),
  ];

  it("may date it to any moment of its transaction", async () => {
    const { sql } = await setUp(SMALL_TEAM);

    await commit("select pg_sleep(0.02)", ...handOver(sql, "now() + interval '10 ms'"), sql.appoint("N"));

    expect(await sql.tenant.tree()).toBe("N");
  });

  it("may schedule it, but not change the sa_manager before then", async () => {
    const { sql } = await setUp(SMALL_TEAM);

    await commit(...handOver(sql, NEXT_WEEK));

    await expect(commit(sql.appoint("N"))).rejects.toThrow("must be the root");
    expect(await sql.tenant.tree()).toBe("A B>A");
  });

  it("cannot leave it with no root at a later date", async () => {
    const { sql } = await setUp(SMALL_TEAM);

    await expect(commit(...handOver(sql, NEXT_WEEK, "'2999-01-01'"))).rejects.toThrow("must be the root");
  });
});

describe("raw SQL on SAs", () => {
  const set = (sql: RawSql, sa: string | undefined, change: string) =>
    `update accounts set ${change} where id = ${sql.account(sa)}`;
  const create = (sql: RawSql, anchor: string) => `
    insert into accounts (tenant_id, name, parent_id, anchor_id, sa_manager)
    values (${sql.tenant.id}, 'east', ${sql.account()}, ${anchor}, ${sql.person("A")})`;
  const newAnchor = (sql: RawSql) =>
    `insert into anchors (tenant_id, name) values (${sql.tenant.id}, 'east')`;
  const latestAnchor = "(select max(id) from anchors)";

  it.each<[string, string, (sql: RawSql, stranger: RawSql) => string[]]>([
    [
      "move one to another tenant",
      "leave the branch",
      (sql, other) => [set(sql, "west", `parent_id = ${other.account()}`)],
    ],
    ["move one under SA_ROOT", "one_branch_for_each_tenant", (sql) => [set(sql, "west", "parent_id = 0")]],
    [
      "leave one without a parent",
      "only_sa_root_is_at_the_top",
      (sql) => [set(sql, "west", "parent_id = null")],
    ],
    [
      "close a loop of parents",
      "cycle",
      (sql) => [set(sql, undefined, `parent_id = ${sql.account("west")}`)],
    ],
    [
      "change an anchor",
      "is refused",
      (sql) => [newAnchor(sql), set(sql, "west", `anchor_id = ${latestAnchor}`)],
    ],
    [
      "give an anchor to another tenant",
      "is refused",
      (_, other) => [`update anchors set tenant_id = ${other.tenant.id}`],
    ],
    ["create one without an anchor", "anchor_id", (sql) => [create(sql, "null")]],
    [
      "share an anchor",
      "anchor_id",
      (sql) => [create(sql, `(select anchor_id from accounts where id = ${sql.account()})`)],
    ],
    [
      "use another tenant's anchor",
      "same tenant",
      (sql, other) => [newAnchor(other), create(sql, latestAnchor)],
    ],
    [
      "create one whose manager is no member",
      "must be the root",
      (sql) => [newAnchor(sql), create(sql, latestAnchor)],
    ],
    ["delete one", "is refused", (sql) => [`delete from accounts where id = ${sql.account("west")}`]],
  ])("cannot %s", (_, why, statementsOf) => expectRefused(why, statementsOf));
});
