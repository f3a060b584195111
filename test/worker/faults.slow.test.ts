import { once } from "node:events";
import { expect, test } from "vitest";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { parseRows, toCsv } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);

function sync(tenant: TestTenant, name: string, roster: string) {
  return shell.run(`sync ${shell.write(name, toCsv(parseRows(roster)))} --tenant ${tenant.name} --source hr`);
}

/** Stops every run at its first write to the table, until the returned function is called. */
async function blockWritesTo(table: string): Promise<() => void> {
  const client = await database.connect();
  await client.query(`begin; lock table ${table} in share mode`);
  return () => client.release(true);
}

async function blockedSessions(): Promise<number[]> {
  const { rows } = await database.query(
    "select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
  );
  return rows.map((row) => row.pid);
}

async function personsOf(tenant: TestTenant): Promise<string> {
  const persons = await tenant.select(
    `select worker_id
     from persons
     join sources on sources.id = source_id
     where persons.tenant_id = $1 and sources.name = 'hr'
     order by worker_id`,
  );
  return persons.map((person) => person.worker_id).join(" ");
}

async function expectPublishedOnce(tenant: TestTenant): Promise<void> {
  expect(await tenant.tree()).toBe("A B>A C>B");
  expect(await tenant.select("select status from runs where tenant_id = $1")).toEqual([
    { status: "published" },
  ]);
  expect(await personsOf(tenant)).toBe("A B C");
  expect(await tenant.select("select from person_versions where tenant_id = $1")).toHaveLength(3);
  expect(
    await tenant.select("select from claims join runs on id = run_id where tenant_id = $1"),
  ).toHaveLength(3);
  await tenant.expectSound();
}

test.each([
  ["normalising", "run_lines"],
  ["publishing", "membership_versions"],
])(
  "a worker that is killed while %s leaves nothing half done, and another finishes the run",
  async (_, table) => {
    const tenant = await TestTenant.create(database);
    const worker = await shell.startWorker();
    const unblock = await blockWritesTo(table);
    const syncing = sync(tenant, "roster.csv", "A B>A C>B");
    await expect.poll(blockedSessions, EVENTUALLY).toHaveLength(1);

    worker.kill("SIGKILL");
    await once(worker, "exit");
    expect(await tenant.select("select from person_versions where tenant_id = $1")).toEqual([]);
    unblock();

    expect((await syncing).status).toBe(0);
    await expectPublishedOnce(tenant);
  },
);

test("a run whose database connection is cut while publishing is tried again", async () => {
  const tenant = await TestTenant.create(database);
  const unblock = await blockWritesTo("membership_versions");
  const syncing = sync(tenant, "roster.csv", "A B>A C>B");
  await expect.poll(blockedSessions, EVENTUALLY).toHaveLength(1);

  await database.query("select pg_terminate_backend($1)", await blockedSessions());
  unblock();

  expect((await syncing).status).toBe(0);
  await expectPublishedOnce(tenant);
});

test("two commands that sync one tenant at once end in the later file's tree, with nothing doubled", async () => {
  const tenant = await TestTenant.create(database);
  const unblock = await blockWritesTo("membership_versions");
  const first = sync(tenant, "first.csv", "A B>A C>B D>A");
  await expect.poll(blockedSessions, EVENTUALLY).toHaveLength(1);
  const second = sync(tenant, "second.csv", "A C>A B>C E>A");
  // The second then waits for the tenant: in PostgreSQL, or in the worker that has the first.
  const staged = () => tenant.select("select from runs where tenant_id = $1 and staging is not null");
  await expect.poll(staged, EVENTUALLY).toHaveLength(2);
  unblock();

  expect(await Promise.all([first, second])).toMatchObject([{ status: 0 }, { status: 0 }]);
  expect(await tenant.tree()).toBe("A B>C C>A E>A");
  expect(await personsOf(tenant)).toBe("A B C D E");
  await tenant.expectSound();
});
