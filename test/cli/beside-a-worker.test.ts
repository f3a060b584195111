import { once } from "node:events";
import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const { url } = await fileDatabase();
const shell = new Shell(url);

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
