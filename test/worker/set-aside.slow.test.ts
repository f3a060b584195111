import { expect, onTestFinished, test } from "vitest";
import { ensureFeedSource } from "../../src/directory/tenants/sources.js";
import { receiveRecords } from "../../src/ingest/webhooks/inbox.js";
import { addEndpoint } from "../../src/outbound/endpoints/add.js";
import { inTransaction, type Queryable } from "../../src/platform/db/database.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileApi } from "../support/api.js";
import { listWebhookSources } from "../support/outbox.js";
import { allPublished, providerOf, publishBatch } from "../support/provider.js";
import { Receiver } from "../support/receiver.js";

const api = await fileApi();
const { database } = api;

async function setUp() {
  const tenant = await api.tenant();
  const provider = await providerOf(api, tenant);
  const receiver = await Receiver.start();
  onTestFinished(() => receiver.close());
  const endpoint = { url: receiver.url, takes: "alerts", types: ["push.set_aside"] } as const;
  receiver.secret = (await addEndpoint(database, { tenantId: tenant.id, actor: "admin" }, endpoint)).secret;
  await provider.add("A");
  const leaver = await provider.add("B", "A");
  await publishBatch(tenant);
  return { tenant, receiver, leaver, ...provider };
}

// Both are made before the worker looks, so that the pushes of each are one batch.
test("a push that fails every time, or is damaged, is set aside with an alert, and the rest go on", async () => {
  const [failing, damaged] = [await setUp(), await setUp()];
  await database.query(`
    create function fail() returns trigger language plpgsql as $$ begin raise division_by_zero; end $$;
    create trigger fail before insert on claims for each row when (new.worker_id = 'X') execute function fail()`);
  await damaged.add("D", "A");
  await database.query("update pushes set encrypted = encrypted || 'x'::bytea");
  await failing.add("X", "A");
  for (const { add } of [failing, damaged]) await add("C", "A");

  api.worker.watchOutbox();
  await expect
    .poll(
      () => failing.tenant.select("select from runs where tenant_id = $1 and error is not null"),
      EVENTUALLY,
    )
    .not.toEqual([]);
  for (const { set, leaver } of [failing, damaged]) await set(leaver, "active", false);
  await allPublished(api);

  for (const { tenant, receiver } of [failing, damaged]) {
    expect(await tenant.tree()).toBe("A B>A:suspended C>A");
    await expect
      .poll(() => receiver.bodies, EVENTUALLY)
      .toMatchObject([{ data: { source: "idp", runs: [expect.any(String)] } }]);
    await tenant.expectSound();
  }

  await database.query("drop function fail cascade");
  await failing.tenant.replay({ runId: failing.receiver.bodies[0].data.runs[0] });
  expect(await failing.tenant.tree()).toBe("A B>A:suspended C>A X>A");
});

test("a webhook that is refused or damaged is told of, though the next one works", async () => {
  const { tenant, receiver } = await setUp();
  const { id } = await ensureFeedSource(database, tenant.id, "hr");
  const send = (db: Queryable, worker: string) => {
    const body = Buffer.from(
      JSON.stringify({ timestamp: new Date(), data: { id: worker, manager: "A@example.com" } }),
    );
    return receiveRecords(db, id, { id: worker, body });
  };
  await database.query("alter table claims add check (worker_id <> 'Y')");
  const told = () => receiver.bodies.flatMap(({ data }) => data.runs);
  api.worker.watchOutbox();

  await inTransaction(database, async (tx) => {
    await send(tx, "D");
    await tx.query("update webhooks set body = body || 'x'::bytea");
    await send(tx, "Y");
  });
  await expect.poll(() => listWebhookSources(database), EVENTUALLY).toEqual([]);
  await send(database, "Z");

  await expect.poll(() => listWebhookSources(database), EVENTUALLY).toEqual([]);
  const runs = await tenant.select(
    "select status from runs where tenant_id = $1 and source_id = $2 order by id",
    id,
  );
  expect(runs.map(({ status }) => status)).toEqual(["failed", "failed", "published"]);
  await expect.poll(told, EVENTUALLY).toHaveLength(2);
});
