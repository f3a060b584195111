import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { PROCESS_TAG } from "../../src/platform/db/process-tag.js";
import { packageRoot } from "../../src/platform/runtime/package-root.js";
import { Liveness, MOST_MISSED_BEATS } from "../../src/worker/liveness/liveness.js";
import { withLiveness } from "../../src/worker/liveness/with-liveness.js";
import { announceWorker, isWorkerPresent } from "../../src/worker/queue.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();

/** Stands for a process that is in the middle of a run. */
async function holdTenant(tag: string): Promise<{ tenant: TestTenant; holds(): Promise<boolean> }> {
  const tenant = await TestTenant.create(database);
  const client = new pg.Client({ connectionString: url, application_name: `mine ${tag}` });
  client.on("error", () => {});
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`begin; select from tenants where id = ${tenant.id} for no key update`);
  return { tenant, holds: () => client.query("select").then(Boolean, () => false) };
}

async function beat(times: number, ...processes: Liveness[]): Promise<string[]> {
  const ended: string[] = [];
  for (let count = 0; count < times; count += 1) {
    for (const one of processes) ended.push(...(await one.beat()));
  }
  return ended;
}

test("a process that shows no sign of life loses its tenant's lock, and no sooner than its time", async () => {
  const { tenant, holds } = await holdTenant("frozen");
  const judge = new Liveness(database, "judge");
  await new Liveness(database, "frozen").beat();
  const syncing = tenant.sync("A B>A");

  expect([await beat(MOST_MISSED_BEATS, judge), await holds()]).toEqual([[], true]);
  expect(await beat(1, judge)).toEqual(["frozen"]);

  expect([(await syncing).status, await holds()]).toEqual(["published", false]);
});

test("a process that beats keeps its lock however long it takes, and so does a command, which does not beat", async () => {
  const [slow, command] = [await holdTenant("slow"), await holdTenant("command")];

  const ended = await beat(
    3 * MOST_MISSED_BEATS,
    new Liveness(database, "slow"),
    new Liveness(database, "judge"),
  );

  expect([ended, await slow.holds(), await command.holds()]).toEqual([[], true, true]);
});

test("the beats go on while the process's own thread computes", async () => {
  const sql = `select beats from pulses where tag = '${PROCESS_TAG}'`;
  // The process that asks ends only at a later beat, and this thread stands still until then.
  const awaitBeat = `
    const client = new (require("pg").Client)(process.argv[1]);
    client.connect().then(async () => {
      const read = async () => (await client.query("select pg_sleep(0.05), (${sql})")).rows[0].beats;
      const first = await read();
      while ((await read()) === first);
      await client.end();
    })`;

  const { status } = await withLiveness(url, async () =>
    spawnSync(process.execPath, ["-e", awaitBeat, url], { cwd: packageRoot(), timeout: EVENTUALLY.timeout }),
  );

  expect(status).toBe(0);
});

test("the connections of a thread carry the tag of its process, after any name that the URL gives", async () => {
  const module = pathToFileURL(join(packageRoot(), "dist/src/platform/db/database.js"));
  const thread = new Worker(
    `const { parentPort, workerData } = require("node:worker_threads");
     import("${module}").then(async ({ openDatabase }) => {
       const database = await openDatabase(workerData);
       parentPort.postMessage((await database.query("show application_name")).rows[0].application_name);
       await database.end();
     })`,
    { eval: true, workerData: `${url}?application_name=payroll` },
  );

  expect(await once(thread, "message")).toEqual([`payroll ${PROCESS_TAG}`]);
});

test("a worker is known to be there again after PostgreSQL has dropped its connections", async () => {
  onTestFinished(await announceWorker(database));

  const { rows } = await database.query(
    `select pg_terminate_backend(pid, 10000) as ended
     from pg_locks
     where locktype = 'advisory' and database = (select oid from pg_database where datname = current_database())`,
  );

  expect(rows).toEqual([{ ended: true }]);
  await expect.poll(() => isWorkerPresent(database), EVENTUALLY).toBe(true);
});

test.each([
  ["is frozen", 'process.kill(process.pid, "SIGSTOP")', "SIGKILL"],
  ["is stuck in a loop", "for (;;);", "SIGKILL"],
  ["stays alive and takes no steps", "isBroken = true", "SIGKILL"],
  ["is well", "setTimeout(endWatch, 1500)", null],
])("a worker that %s is killed by its watchdog only if it should be", async (_, fault, signal) => {
  const module = pathToFileURL(join(packageRoot(), "dist/src/worker/liveness/watchdog.js"));
  const script = `import("${module}").then(({ startWatchdog }) => {
    let isBroken = false;
    const endWatch = startWatchdog(() => isBroken, 20);
    ${fault}
  })`;
  const worker = spawn(process.execPath, ["-e", script], { stdio: "ignore" });
  onTestFinished(() => void worker.kill("SIGKILL"));

  expect((await once(worker, "exit"))[1]).toBe(signal);
});
