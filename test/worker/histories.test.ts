import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { textsIn } from "../support/history.js";
import { handleOf } from "../support/outbox.js";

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

  const texts = textsIn(await (await handleOf(database, "runTenant", 1)).fetchHistory()).join(" ");
  expect(texts).toContain("json/plain");
  expect(texts).not.toContain("Ruiz");
});
