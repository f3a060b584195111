import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { EVENTUALLY, newHome } from "../platform/runtime/sandbox.js";
import { PROGRAM, Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { parseRows, toCsv } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
const roster = shell.write("roster.csv", toCsv(parseRows("A B>A C>B")));

/** Sends Ctrl-C as a terminal does, to the command's whole group, once the moment has come. */
async function interruptSync(
  tenant: string,
  env: NodeJS.ProcessEnv,
  hasCome: (command: ChildProcess) => Promise<boolean> | boolean,
): Promise<void> {
  const { PATH, ORGLINE_SECRET_KEY } = process.env;
  const command = spawn(process.execPath, [PROGRAM, "sync", roster, "--tenant", tenant, "--source", "hr"], {
    cwd: shell.folder,
    env: { PATH, ORGLINE_SECRET_KEY, DATABASE_URL: url, TEMPORAL_ADDRESS: inject("temporalAddress"), ...env },
    detached: true,
    stdio: "ignore",
  });
  onTestFinished(() => void command.kill("SIGKILL"));
  const exited = once(command, "exit");
  await expect.poll(() => hasCome(command), { ...EVENTUALLY, interval: 10 }).toBe(true);
  process.kill(-(command.pid as number), "SIGINT");
  expect(await exited).toEqual([null, "SIGINT"]);
}

async function interruptAtWriteTo(table: string, tenant: TestTenant): Promise<void> {
  const blocker = await database.connect();
  await blocker.query(`begin; lock table ${table} in share mode`);
  await interruptSync(tenant.name, {}, async ({ pid }) => {
    const sql = "select from pg_stat_activity where wait_event_type = 'Lock' and application_name like $1";
    return (await database.query(sql, [`orgline-${pid}-%`])).rows.length > 0;
  }).finally(() => blocker.release(true));
}

/** Temporal is stood in for by a port that never answers. */
async function interruptBeforeWorkflow(tenant: TestTenant): Promise<void> {
  let isAsked = false;
  const silent = createServer((socket) => {
    socket.on("error", () => {}).resume();
    isAsked = true;
  });
  await once(silent.listen(0, "127.0.0.1"), "listening");
  const env = { TEMPORAL_ADDRESS: `127.0.0.1:${(silent.address() as AddressInfo).port}` };
  await interruptSync(tenant.name, env, () => isAsked).finally(() => silent.close());
}

test("Ctrl-C at any step of a sync leaves nothing half done, and a worker publishes whatever was stored", async () => {
  const create = () => TestTenant.create(database, "A");
  const [storing, ...stored] = [await create(), await create(), await create(), await create()] as const;
  const statusesOf = async (tenant: TestTenant) =>
    (await tenant.select("select status from runs where tenant_id = $1 order by id")).map(
      ({ status }) => status,
    );

  await interruptAtWriteTo("runs", storing);
  expect([await statusesOf(storing), (await storing.payloads()).length]).toEqual([["published"], 1]);

  // In this order, no command's own worker can finish an earlier one's run.
  await interruptAtWriteTo("membership_versions", stored[0]);
  await interruptAtWriteTo("run_lines", stored[1]);
  await interruptBeforeWorkflow(stored[2]);
  for (const tenant of stored) {
    expect([await statusesOf(tenant), await tenant.tree()]).toEqual([["published", "received"], "A"]);
  }

  const worker = await shell.startWorker();
  expect((await shell.run(`sync ${roster} --tenant ${storing.name} --source hr`)).status).toBe(0);
  for (const tenant of [storing, ...stored]) {
    await expect.poll(() => statusesOf(tenant), EVENTUALLY).toEqual(["published", "published"]);
    expect(await tenant.tree()).toBe("A B>A C>B");
    await tenant.expectSound();
  }
  worker.kill("SIGTERM");
});

test("after Ctrl-C while a first sync creates its database, the next one works", async () => {
  const home = newHome();
  const env = { ORGLINE_HOME: home, DATABASE_URL: "" };
  const folder = join(home, "postgres");
  const isBeingMade = () => existsSync(folder) && readdirSync(folder).some((name) => name.startsWith("data"));

  await interruptSync("default", env, isBeingMade);

  const { status, stdout } = await shell.runWith(env, `sync ${roster}`);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Published: 3 members")]);
});
