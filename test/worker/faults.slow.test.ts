import { once } from "node:events";
import { expect, test } from "vitest";
import { createToken } from "../../src/api/tokens/tokens.js";
import { isWorkerPresent } from "../../src/worker/queue.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { clientOf } from "../support/api.js";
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
  // The second then waits for the first, in the outbox.
  await expect.poll(() => tenant.select("select from runs where tenant_id = $1"), EVENTUALLY).toHaveLength(2);
  unblock();

  expect(await Promise.all([first, second])).toMatchObject([{ status: 0 }, { status: 0 }]);
  expect(await tenant.tree()).toBe("A B>C C>A E>A");
  expect(await personsOf(tenant)).toBe("A B C D E");
  await tenant.expectSound();
});

test("a server that is told to stop during a load ends well, and the load is published", async () => {
  const tenant = await TestTenant.create(database);
  const { token } = await createToken(database, { tenantId: tenant.id, actor: "admin" }, { role: "admin" });
  const { server, url, log } = await shell.serve();
  const unblock = await blockWritesTo("membership_versions");
  const roster = toCsv(parseRows("A B>A C>B"));
  const upload = await clientOf(url, token)("POST", "/api/v1/sources/hr/uploads", roster, {
    prefer: "respond-async",
  });
  await expect.poll(blockedSessions, EVENTUALLY).toHaveLength(1);

  server.kill("SIGTERM");
  const closed = once(server, "close");
  await expect.poll(() => log.join(), EVENTUALLY).toContain("stopping");
  await expect.poll(() => isWorkerPresent(database), EVENTUALLY).toBe(false);
  unblock();

  expect([upload.status, await closed]).toEqual([202, [0, null]]);
  await expectPublishedOnce(tenant);
});

test("a server's only worker is replaced when it freezes", async () => {
  const tenant = await TestTenant.create(database);
  const { server } = await shell.serve();
  await expect.poll(() => isWorkerPresent(database), EVENTUALLY).toBe(true);
  const { rows } = await database.query(
    `select split_part(application_name, '-', 2)::integer as pid
     from pg_stat_activity
     join pg_locks using (pid)
     where datname = current_database() and locktype = 'advisory' and mode = 'ShareLock' and objid = 0`,
  );
  expect(rows).toHaveLength(1);
  process.kill(rows[0].pid, "SIGSTOP");

  await tenant.receive("A B>A C>B");

  await expect.poll(() => tenant.tree(), { timeout: 100_000, interval: 500 }).toBe("A B>A C>B");
  expect(() => process.kill(rows[0].pid, 0)).toThrow("ESRCH");
  server.kill("SIGTERM");
  await once(server, "exit");
});
