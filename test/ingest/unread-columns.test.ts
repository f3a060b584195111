import { expect, it } from "vitest";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const file = (header: string, ...cells: string[]): string[] => [
  `id,manager,${header}`,
  ...cells.map((cell, index) => `${index + 1},${index === 0 ? "" : 1},${cell}`),
];

it("holds just the people of whom an unread column speaks, in one finding, until it is mapped or ignored", async () => {
  const tenant = await TestTenant.create(database);
  const roster = file("End Date", "", "2021-06-30", "2022-06-30", "2070-06-30");

  const held = await tenant.sync(roster);
  expect(held.counts).toMatchObject({ published: 2, held: 2 });
  expect(held.findings).toMatchObject([
    { code: "unread_column", severity: "error", workers: ["2", "3"], lines: [3, 4] },
  ]);
  expect(held.layout?.unread).toEqual(["End Date"]);

  const ignored = await tenant.sync(roster, { mapping: { ignore: ["End Date"] } });
  expect([ignored.counts.published, ignored.findings]).toEqual([4, []]);

  const mapped = await tenant.sync(roster, { mapping: { endings: { "End Date": "lastDay" } } });
  expect([mapped.counts.published, mapped.findings]).toEqual([2, []]);
});

it("ends access on a readable termination, whatever an unread column says", async () => {
  const tenant = await TestTenant.create(
    database,
    file("Status,Revoked", "Active,no", "Active,no", "Active,no"),
  );

  const { counts, findings } = await tenant.sync(
    file("Status,Revoked", "Active,no", "Terminated,yes", "Active,yes"),
  );

  expect(counts).toMatchObject({ published: 2, removed: 1 });
  expect(findings).toMatchObject([{ code: "unread_column", workers: ["3"] }]);
});

it("suspends a disabled account, and lets an incremental file enable it again", async () => {
  const tenant = await TestTenant.create(database, file("userAccountControl", "512", "512"));

  expect((await tenant.sync(file("userAccountControl", "512", "514"))).counts.published).toBe(1);
  expect(
    (await tenant.sync(["id,userAccountControl", "2,512"], { incremental: true })).counts.published,
  ).toBe(2);
});

it("refuses a blank termination date while its leaver is listed, and not once they are gone", async () => {
  const tenant = await TestTenant.create(database, file("Last Day", "", "", "2021-06-30"));

  await expect(tenant.sync(file("Last Day", "", "", ""))).rejects.toThrow("blank in every row");
  expect((await tenant.sync(file("Last Day", "", ""))).status).toBe("published");
});

it("does not bring a leaver back by unlocking their account", async () => {
  const tenant = await TestTenant.create(database, file("Last Day,Locked", ",no", "2021-06-30,yes"));

  expect((await tenant.sync(["id,Locked", "2,no"], { incremental: true })).counts.published).toBe(1);
});
