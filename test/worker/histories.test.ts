import { Client, Connection } from "@temporalio/client";
import { expect, inject, onTestFinished, test } from "vitest";
import { taskQueueOf } from "../../src/worker/queue.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { textsIn } from "../support/history.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);

test("histories hold no personal data, even where a row or a decision is refused", async () => {
  await shell.startWorker();
  shell.write("Ruiz.csv", "id,name,manager\n1,Ana Ruiz,\n2,Bo Ruiz,1\n3,Cy Ruiz,Ruiz\n");
  shell.write("Ruiz-cut.csv", "Ana Ruiz;Bo Ruiz\nCy Ruiz;Di Ruiz\n");
  const results = [
    await shell.run("sync Ruiz.csv --actor Ruiz"),
    await shell.run("sync Ruiz-cut.csv"),
    await shell.run("quarantine resolve f_1 --manager 3 --reason Ruiz"),
  ];
  expect(results.map(({ status }) => status)).toEqual([2, 1, 1]);
  for (const { stdout, stderr } of results) expect(stdout + stderr).toContain("Ruiz");

  const connection = await Connection.connect({ address: inject("temporalAddress") });
  onTestFinished(() => connection.close());
  for (const run of [1, 2, 3]) {
    const handle = new Client({ connection }).workflow.getHandle(`${await taskQueueOf(database)}-run-${run}`);
    const texts = textsIn(await handle.fetchHistory()).join(" ");
    expect(texts).toContain("json/plain");
    expect(texts).not.toContain("Ruiz");
  }
});
