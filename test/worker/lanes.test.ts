import { expect, test } from "vitest";
import { Lanes } from "../../activities/lanes.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { noProgress, TestTenant } from "../support/tenant.js";

const { database, url } = await fileDatabase();
const lanes = new Lanes(database);

/** With long titles, a few thousand rows are a large payload. */
function rosterOf(people: number): string[] {
  const rows = Array.from(
    { length: people },
    (_, at) => `w${at},${at > 0 ? `w${(at - 1) >> 3}` : ""},${"x".repeat(300)}${at}`,
  );
  return ["id,manager,title", ...rows];
}

async function take(runId: number, onProgress = noProgress): Promise<boolean> {
  return (
    (await lanes.take({ name: "normalize", runId }, onProgress)) &&
    lanes.take({ name: "settle", runId }, onProgress)
  );
}

test("a large payload is published by a thread with connections of its own, which tells its progress", async () => {
  const tenant = await TestTenant.create(database);
  const steps = new Set();
  const inUse = new Set();

  const isDone = await take(await tenant.receive(rosterOf(2000)), ({ step }) => {
    steps.add(step);
    inUse.add(database.totalCount - database.idleCount);
  });

  expect(isDone).toBe(true);
  expect([...steps]).toEqual(["reading", "comparing", "verifying", "publishing"]);
  expect([...inUse]).toEqual([0]);
  expect(await tenant.members()).toHaveLength(2000);
});

test("a thread's refusal is in the run's record", async () => {
  const tenant = await TestTenant.create(database);
  const runId = await tenant.receive(rosterOf(2000), { mapping: { columns: { email: "Mail" } } });

  expect(await take(runId)).toBe(false);
  expect(await getRun(database, runId)).toMatchObject({
    status: "failed",
    error: expect.stringContaining('no column "Mail"'),
  });
});

test("runs that wait for one tenant's lock keep no other tenant waiting", async () => {
  const [busy, other] = [await TestTenant.create(database), await TestTenant.create(database)];
  const runIds: number[] = [];
  for (let run = 0; run < 12; run += 1) runIds.push(await busy.receive("A B>A"));
  const holder = await database.connect();
  await holder.query(`begin; select from tenants where id = ${busy.id} for no key update`);
  const waiting = Promise.all(runIds.map((runId) => lanes.take({ name: "settle", runId }, noProgress)));

  try {
    await take(await other.receive("A B>A"));
    expect([await other.tree(), await busy.tree()]).toEqual(["A B>A", ""]);
  } finally {
    holder.release(true);
  }

  await waiting;
  expect(await busy.tree()).toBe("A B>A");
});

test("a file that the worker has no memory for is refused with the remedy, and kept", async () => {
  const shell = new Shell(url);
  const rows = Array.from({ length: 400_000 }, (_, at) => `w${at},${at > 0 ? "w0" : ""}`);
  const file = shell.write("large.csv", `id,manager\n${rows.join("\n")}\n`);

  const { status, stderr } = await shell.runWith(
    {
      NODE_OPTIONS: "--max-old-space-size=100",
    },
    `sync ${file} --tenant starved`,
  );

  expect([status, stderr]).toEqual([1, expect.stringContaining("--max-old-space-size=8192")]);
  expect(await (await TestTenant.named(database, "starved")).payloads()).toHaveLength(1);
});
