import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { fileWorker } from "../support/worker.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
(await fileWorker(database)).watchOutbox();

test("a file in Windows-1252 is never garbled, and its source keeps the encoding", async () => {
  const names = ["Siobhán Kelly", "Tomáš Novák", "Hélène Roy", "Michèle Roy"];
  const rows = names.map(
    (name, index) => `${index + 1},${name},${index ? 1 : ""},${index > 2 ? "Terminated" : "Active"}\n`,
  );
  const text = `id,name,manager,status\n${rows.join("")}`;
  shell.write("ansi.csv", iconv.encode(text, "windows-1252"));
  shell.write("unicode.csv", text);
  const published = async () => (await shell.json("export")).map(({ name }) => name);

  for (const command of ["check", "sync", "start"]) {
    expect(await shell.run(`${command} ansi.csv`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/ansi.csv, line 2: .* --encoding windows-1252/),
    });
  }
  expect((await shell.json("check ansi.csv --encoding windows-1252")).counts.published).toBe(3);
  const first = await shell.json("sync ansi.csv --encoding windows-1252");
  expect((await shell.json("sync ansi.csv")).counts.changed).toBe(0);

  expect((await shell.run("sync unicode.csv")).stderr).toContain("Give --encoding utf-8");
  expect((await shell.json("sync unicode.csv --encoding utf-8")).counts.changed).toBe(0);
  expect((await shell.json("person export 4 --reason Asked")).rawRows[0].row.name).toBe("Michèle Roy");
  expect((await shell.run(`replay ${first.runId}`)).status).toBe(0);
  expect(await published()).toEqual(names.slice(0, 3));
});

test("the printed mapping is a mapping file, and a refusal's command accepts the new column", async () => {
  const file = (status: string) => `No.,Boss,${status},Start\n7,,Y,25/01/2020\n8,7,Y,03/04/2021\n9,7,N,\n`;
  const given = {
    columns: { id: "No.", manager: "Boss", status: "Status", hireDate: "Start", title: null },
    statuses: { Y: "active", N: "terminated", "": "active" },
    transforms: { id: [{ pad: 3 }], manager: [{ pad: 3 }] },
    root: "007",
  };
  shell.write("crew.json", JSON.stringify(given));
  shell.write("crew.csv", file("Status"));
  await shell.run("sync crew.csv --mapping crew.json --tenant crew");
  const kept = await shell.json("source mapping file --tenant crew");
  expect(kept).toMatchObject({ ...given, managerBy: "id", dateOrder: "dmy" });

  shell.write("kept.yaml", (await shell.run("source mapping file --tenant crew")).stdout);
  await shell.run("sync crew.csv --mapping kept.yaml --tenant copy");
  expect(await shell.json("source mapping file --tenant copy")).toEqual(kept);
  expect((await shell.run("source mapping file --file kept.yaml --tenant crew")).stdout).toContain(
    "stays as it is",
  );

  shell.write("crew.csv", file("Emp State"));
  expect((await shell.run("sync crew.csv --tenant crew")).stderr).toContain(
    'orgline source mapping file --set columns.status="Emp State" --tenant crew',
  );
  const edit = await shell.run("source mapping file --tenant crew --set", "columns.status=Emp State");
  expect(edit.stdout).toContain('columns.status was "Status", and is now "Emp State".');
  expect((await shell.json("sync crew.csv --tenant crew")).counts).toMatchObject({
    published: 2,
    changed: 0,
  });
});
