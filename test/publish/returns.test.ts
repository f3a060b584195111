import { expect, test } from "vitest";
import { fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { EVERYTHING, grantEverything, NOTHING } from "../support/grants.js";

const api = await fileApi();

const HEADER = "id,manager,status,hire date";
const STAYING = [HEADER, "A,,active,2015-01-05", "B,A,active,2016-01-05"];
const withC = (cells = "active,2017-01-05") => [...STAYING, `C,B,${cells}`];

test("someone who is missing for a night comes back with all that they had", async () => {
  const tenant = await api.tenant(withC());
  const holdings = await grantEverything(api, tenant, "C");

  await tenant.sync(STAYING);
  const meanwhile = await clockOf(api.database);
  expect(await holdings()).toMatchObject(NOTHING);
  const report = await tenant.sync(withC());

  expect([report.counts.added, await holdings()]).toEqual([1, EVERYTHING]);
  expect(await tenant.tree({ asOf: meanwhile })).toContain("C>B");
  expect(await tenant.tree({ asOf: meanwhile, knownAt: meanwhile })).toBe("A B>A");
  const told = (await tenant.events()).filter(({ type }) => type === "approval.changed");
  expect(told.map(({ data }) => data.status)).toEqual(["PENDING_APPROVAL", "CANCELLED", "PENDING_APPROVAL"]);
  await tenant.expectSound();
});

test.each([
  ["a new hire date", STAYING, withC("active,2025-06-02")],
  ["a stated termination", withC("terminated,2017-01-05"), withC()],
])("after %s, they start afresh", async (_, second, third) => {
  const tenant = await api.tenant(withC());
  const holdings = await grantEverything(api, tenant, "C");

  await tenant.sync(second);
  await tenant.sync(third);

  expect([await tenant.tree(), await holdings()]).toEqual(["A B>A C>B", { ...NOTHING, title: null }]);
});

test("a row that cannot be read gives nothing back, until it is mended", async () => {
  const tenant = await api.tenant(withC());
  const holdings = await grantEverything(api, tenant, "C");

  await tenant.sync(STAYING);
  await tenant.sync(withC("garbled,2017-01-05"));
  expect(await holdings()).toMatchObject(NOTHING);
  await tenant.sync(withC());

  expect(await holdings()).toEqual(EVERYTHING);
  await tenant.expectSound();
});

test.each([
  ["2024-03-31", "A B>A C>B"],
  ["2024-04-01", "A B>A"],
])("absent from 1 March and back on %s, the tree in between is %s", async (effective, between) => {
  const tenant = await api.tenant();
  await tenant.sync(withC(), { effective: "2024-01-01" });
  await tenant.sync(STAYING, { effective: "2024-03-01" });
  await tenant.sync(withC(), { effective });

  expect(await tenant.treesOn("2024-03-15", "2024-04-02")).toEqual([between, "A B>A C>B"]);
});
