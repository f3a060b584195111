import { expect, test } from "vitest";
import { claim } from "../../src/worker/dispatch.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileApi } from "../support/api.js";
import { handleOf } from "../support/outbox.js";

const api = await fileApi();
const { database } = api;

test("however many workers look, a job is dispatched once, and again when its time is up or the clock was put back", async () => {
  const tenants = await Promise.all(Array.from({ length: 8 }, () => api.tenant()));
  for (const tenant of tenants) await tenant.receive("A");
  const looks = async () =>
    (await Promise.all([1, 2, 3, 4].map(() => claim(database))))
      .flat()
      .map(({ args }) => args[0])
      .sort();
  const all = tenants.map(({ id }) => id).sort();

  expect([await looks(), await looks()]).toEqual([all, []]);

  for (const shift of ["-1 second", "1 day"]) {
    await database.query("update dispatches set again_at = now() + $1", [shift]);
    expect([await looks(), await looks()]).toEqual([all, []]);
  }
});

test("a tenant's workflow that is terminated is started again for the work that it owed", async () => {
  const tenant = await api.tenant("A");
  const holder = await database.connect();
  await holder.query(`begin; select from tenants where id = ${tenant.id} for no key update`);
  await tenant.receive("A B>A");
  await tenant.receive("A B>A C>A");
  const handle = await handleOf(database, "runTenant", tenant.id);
  api.worker.watchOutbox();

  await expect.poll(() => handle.terminate(), EVENTUALLY).toBeDefined();
  holder.release(true);

  await expect.poll(() => tenant.tree(), EVENTUALLY).toBe("A B>A C>A");
});
