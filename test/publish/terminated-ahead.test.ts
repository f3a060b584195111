import { expect, test } from "vitest";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const HEADER = "id,name,manager,status,termination date";
const STAYING = [HEADER, "1,Ida Holm,,Active,", "2,Ana Ruiz,1,Active,"];
const BEFORE = [...STAYING, "3,Bo Berg,2,Active,", "4,Cy Dahl,2,Active,"];
const NOTICE = [...STAYING, "3,Bo Berg,2,Terminated,2071-03-31", "4,Cy Dahl,2,Terminated,2071-03-31"];

test("a termination with a last day to come keeps access, and a warning names the day", async () => {
  const tenant = await TestTenant.create(database, BEFORE);

  const { findings } = await tenant.sync(NOTICE);

  expect(findings).toMatchObject([
    {
      code: "terminated_ahead",
      severity: "warning",
      workers: ["3", "4"],
      message: expect.stringContaining("2071-03-31"),
      fixes: [{ label: "End access now" }],
    },
  ]);
  expect([await tenant.tree(), await tenant.tree({ asOf: "2071-04-01" })]).toEqual([
    "1 2>1 3>2 4>2",
    "1 2>1",
  ]);
});

test("its fix ends access now, for one or for all, and the next night does not bring it back", async () => {
  const tenant = await TestTenant.create(database, BEFORE, NOTICE);

  await tenant.decide("terminated_ahead", { kind: "end_access", worker: "3" });
  expect(await tenant.tree()).toBe("1 2>1 4>2");
  await tenant.decide("terminated_ahead", { kind: "end_access" });
  const { findings } = await tenant.sync(NOTICE);

  expect([await tenant.tree(), await tenant.tree({ asOf: "2071-04-01" }), findings]).toEqual([
    "1 2>1",
    "1 2>1",
    [],
  ]);
  await tenant.expectSound();
});

test("a mapping can let the status word win", async () => {
  const tenant = await TestTenant.create(database, BEFORE);

  const { findings } = await tenant.sync(NOTICE, { mapping: { accessEnds: "status" } });

  expect([await tenant.tree(), findings]).toEqual(["1 2>1", []]);
});
