import { expect, test } from "vitest";
import { listRuns, readRunDetail } from "../../src/ingest/runs/listed-runs.js";
import { fileApi } from "../support/api.js";
import { providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();

/** A head with eleven reports, of whom five have just been removed: the next is past the limit. */
async function setUp() {
  const tenant = await api.tenant();
  const { add, set, send } = await providerOf(api, tenant);
  await add("A");
  const users = new Map<string, string>();
  for (const id of "BCDEFGHIJKL") users.set(id, await add(id, "A"));
  await publishBatch(tenant);

  /** One batch for each, by deactivation and by DELETE in turn. */
  async function remove(ids: string) {
    for (const id of ids) {
      const user = users.get(id) as string;
      await ("CEJ".includes(id) ? send("DELETE", `Users/${user}`) : set(user, "active", false));
      await publishBatch(tenant);
    }
  }
  async function restore(ids: string) {
    for (const id of ids) await set(users.get(id) as string, "active", true);
    await publishBatch(tenant);
  }
  async function withAccess() {
    const members = await tenant.members();
    return members.flatMap(({ status, workerId }) => (status === "active" ? workerId : [])).join("");
  }
  await remove("BCDEF");
  expect([await withAccess(), await tenant.errors()]).toEqual(["AGHIJKL", []]);
  return { tenant, add, remove, restore, withAccess };
}

test("removals that come one by one add up, and holding them holds no joiner", async () => {
  const { tenant, add, remove, withAccess } = await setUp();

  await add("M", "A");
  await remove("G");

  expect(await withAccess()).toBe("AGHIJKLM");
  const [finding] = await tenant.findings();
  expect(finding?.message).toContain("with 5 people removed in the last day");
  expect(finding?.remedy).toContain("provider");
});

test("held removals gather in one finding and one run, and one approval publishes them all", async () => {
  const { tenant, remove, withAccess } = await setUp();
  await remove("G");
  const [{ id }] = await tenant.findings();

  await remove("HJ");

  expect(await tenant.findings()).toMatchObject([{ id, code: "churn_spike", workers: ["G", "H", "J"] }]);
  const statuses = (await listRuns(api.database, tenant.id, 3)).map(({ status }) => status);
  expect(statuses).toEqual(["held", "superseded", "superseded"]);

  await tenant.decide(id, { kind: "approve" });
  expect([await withAccess(), await tenant.errors()]).toEqual(["AIKL", []]);
  await remove("I");
  expect([await withAccess(), await tenant.errors()]).toEqual(["AKL", []]);
  await tenant.expectSound();
});

test("whoever is switched on again leaves the finding, which closes with the last", async () => {
  const { tenant, remove, restore, withAccess } = await setUp();
  await remove("GH");

  await restore("G");
  expect(await tenant.findings()).toMatchObject([{ workers: ["H"] }]);
  await restore("H");

  expect([await withAccess(), await tenant.errors()]).toEqual(["AGHIJKL", []]);
  await tenant.expectSound();
});

test("rejected removals do not come back with later ones", async () => {
  const { tenant, remove, withAccess } = await setUp();
  await remove("GH");
  await tenant.decide("churn_spike", { kind: "reject" });

  await remove("I");
  await tenant.decide("churn_spike", { kind: "approve" });

  expect(await withAccess()).toBe("AGHJKL");
  await tenant.expectSound();
});

test("the report of a run of pushes has only the findings that it opened", async () => {
  const { tenant, add } = await setUp();
  for (const id of "MN") {
    await add(id, `nobody-${id}`);
    await publishBatch(tenant);
  }

  const [latest] = await listRuns(api.database, tenant.id, 1);
  const { report } = await readRunDetail(api.database, tenant.id, Number(latest.id.slice(2)));

  expect(report?.findings).toMatchObject([{ workers: ["N"] }]);
  expect(await tenant.errors()).toHaveLength(2);
});
