import { expect, test } from "vitest";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const LEVELS = [
  "id,name,Team Lead,Manager",
  "1,Hana Novak,,",
  "2,Omar Said,,Hana Novak",
  "3,Pia Aho,Omar Said,Hana Novak",
];
const CHECKED = [
  "id,name,email,Manager ID,Manager Email",
  "1,Hana Novak,hana@example.com,,",
  "2,Omar Said,omar@example.com,1,hana@example.com",
  "3,Pia Aho,pia@example.com,,omar@example.com",
];
const incremental = { incremental: true };

test("a new column of ids beside the manager's email moves nobody", async () => {
  const first = [
    "id,email,Manager Email",
    "1,a@example.com,",
    "2,b@example.com,a@example.com",
    "3,c@example.com,b@example.com",
  ];
  const tenant = await TestTenant.create(database, first);

  const report = await tenant.sync(
    first.map((line, index) => `${line},${["Parent ID", "", "3", "1"][index]}`),
  );

  expect([await tenant.tree(), report.findings, report.layout.unread]).toEqual([
    "1 2>1 3>2",
    [],
    ["Parent ID"],
  ]);
});

test("a full file that lacks one of the manager's columns is refused, with the command that accepts its new header", async () => {
  const tenant = await TestTenant.create(database, CHECKED);
  const renamed = CHECKED.map((line) => line.replace("Manager Email", "Manager Mail"));

  await expect(tenant.sync(renamed)).rejects.toThrow(
    /no column "Manager Email".*\n.*--set managerColumns=.*Manager Mail/,
  );

  await tenant.sync(renamed, { mapping: { managerColumns: [{ column: "Manager Mail", by: "email" }] } });
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>2", []]);
});

test("a level that has gone blank is refused, and one whose people have left is not", async () => {
  const tenant = await TestTenant.create(database, LEVELS);

  await expect(tenant.sync([...LEVELS.slice(0, 3), "3,Pia Aho,,Hana Novak"])).rejects.toThrow(
    '"Team Lead" is blank in every row',
  );

  await tenant.sync(LEVELS.slice(0, 3));
  expect(await tenant.tree()).toBe("1 2>1");
});

test("the levels stay when the nearest is given another header", async () => {
  const tenant = await TestTenant.create(database, LEVELS);
  await tenant.sync(
    LEVELS.map((line) => line.replace("Team Lead", "Coach")),
    { mapping: { columns: { manager: "Coach" } } },
  );
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>2", []]);
});

test("an incremental file may name the manager by either column, but may not leave out a level", async () => {
  const tenant = await TestTenant.create(database, CHECKED);
  await tenant.sync(["id,Manager ID", "3,1"], incremental);
  await tenant.sync(["id,Manager Email", "2,pia@example.com"], incremental);
  await tenant.sync(["id,title", "2,Buyer"], incremental);
  expect([(await tenant.members()).map((one) => one.managerWorkerId), await tenant.errors()]).toEqual([
    [null, "3", "1"],
    [],
  ]);
  await tenant.expectSound();

  const levelled = await TestTenant.create(database, LEVELS);
  await expect(levelled.sync(["id,Manager", "3,Hana Novak"], incremental)).rejects.toThrow(
    '"Team Lead", which this file lacks',
  );
});

test("someone whose columns come to disagree keeps their manager, until the file is mended", async () => {
  const tenant = await TestTenant.create(database, CHECKED);
  const withPia = (cells: string) => [...CHECKED.slice(0, 3), `3,Pia Aho,pia@example.com,${cells}`];

  await tenant.sync(withPia("1,omar@example.com"));
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>2", ["manager_not_found 3"]]);

  await tenant.sync(withPia("1,hana@example.com"));
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>1", []]);
  await tenant.expectSound();
});

test("a newcomer who fits a short name too holds its links, and their leaving frees them", async () => {
  const first = ["id,name,manager", "1,Hana Novak,", "2,Omar Said,Hana Novak", "3,Pia Aho,O. Said"];
  const tenant = await TestTenant.create(database, first);

  await tenant.sync(["id,name,manager", "4,Olga Said,Hana Novak"], incremental);
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 3>2 4>1", ["manager_not_found 3"]]);

  await tenant.sync(first);
  expect(await tenant.errors()).toEqual([]);
  await tenant.expectSound();
});
