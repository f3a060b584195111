import { once } from "node:events";
import { expect, test } from "vitest";
import { announceWorker, tellOneWorker } from "../../src/worker/queue.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);

test("a run is handed to just one of the workers, and to none if there is none", async () => {
  const run = { workflow: "syncSource", runId: 7 } as const;
  const taken: unknown[] = [];
  expect(await tellOneWorker(database, run)).toBe(false);
  const withdrawals = await Promise.all(
    [1, 2, 3].map(() => announceWorker(database, (one) => taken.push(one))),
  );

  for (const runId of [1, 2, 3, 4]) expect(await tellOneWorker(database, { ...run, runId })).toBe(true);

  await expect.poll(() => taken.map(({ runId }) => runId).sort()).toEqual([1, 2, 3, 4]);
  for (const withdraw of withdrawals) withdraw();
  await expect.poll(() => tellOneWorker(database, run)).toBe(false);
});

test("beside a worker, a command gets its report or its refusal without a word to Temporal", async () => {
  const worker = await shell.startWorker();
  const nowhere = { TEMPORAL_NAMESPACE: "no-such-namespace" };

  const synced = await shell.runWith(nowhere, `sync ${shell.write("a.csv", "id,manager\nA,\nB,A\n")} --json`);
  const refused = await shell.runWith(nowhere, `sync ${shell.write("b.csv", "id,manager\n")}`);

  expect(JSON.parse(synced.stdout)).toMatchObject({ status: "published", counts: { published: 2 } });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("no rows below it") });
  worker.kill();
  await once(worker, "exit");
});
