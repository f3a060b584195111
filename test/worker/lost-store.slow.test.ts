import { Client } from "@temporalio/client";
import { expect, onTestFinished, test } from "vitest";
import { scheduleIdOf } from "../../activities/set-schedule.js";
import { LoopbackProxy } from "../../chaos/rig/proxy.js";
import { deleteTemporalStore, temporalIn } from "../../chaos/rig/servers.js";
import { listTenantsWithDuties } from "../../src/directory/tenants/duties.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { listUnfollowed } from "../../src/governance/approvals/follow.js";
import { receiveDecision } from "../../src/ingest/runs/receive.js";
import { addEndpoint } from "../../src/outbound/endpoints/add.js";
import { parseId } from "../../src/platform/ids.js";
import { createHome } from "../../src/platform/runtime/home.js";
import { connectLazily } from "../../src/worker/connect.js";
import { taskQueueOf } from "../../src/worker/queue.js";
import { startWorker } from "../../src/worker/worker.js";
import { EVENTUALLY, temporaryFolder } from "../platform/runtime/sandbox.js";
import { Store } from "../publish/operations/store.js";
import { fileDatabase } from "../support/database.js";
import { Receiver } from "../support/receiver.js";

const { database } = await fileDatabase();
const taskQueue = await taskQueueOf(database);

/** A Temporal server of the test's own, which keeps its address when it loses its store. */
async function startLosableServer() {
  const home = createHome(temporaryFolder());
  const server = temporalIn(home);
  await server.start();
  const proxy = await LoopbackProxy.start(() => server.port);
  const target = { address: proxy.address, namespace: "default" };
  const connection = connectLazily({ ...target, interceptors: [] });
  onTestFinished(async () => {
    await connection.close();
    proxy.close();
    await server.stop();
  });
  async function work(): Promise<() => Promise<void>> {
    const worker = await startWorker(database, target, "ERROR");
    worker.watchOutboxes();
    onTestFinished(() => worker.stop());
    return () => worker.stop();
  }
  const loseStore = (meanwhile: () => Promise<void>) =>
    server.restart("SIGKILL", async () => {
      deleteTemporalStore(home);
      await meanwhile();
    });
  return { client: new Client({ connection }), work, loseStore };
}

test("all that waited in Temporal is rebuilt when its store is lost, under a running worker and across a restart", async () => {
  const { client, work, loseStore } = await startLosableServer();
  const receiver = await Receiver.start();
  onTestFinished(() => receiver.close());
  const store = await Store.create(database, "A B>A");
  const { tenant } = store;
  const keeper = { tenantId: tenant.id, actor: "admin" };
  receiver.secret = (await addEndpoint(database, keeper, { url: receiver.url })).secret;
  await tenant.sync("Z>A", { source: "plan", incremental: true, effective: "2100-01-01" });
  await tenant.request({ source: "drop", config: { kind: "csv", path: "/a", schedule: { full: "365d" } } });
  await store.run("set_record", { type: "role", subject: "auditor", attributes: { owner: "A" } });
  const { result } = await store.run("submit_approval", { worker: "B", action: "Audit", role: "auditor" });
  const sourceId = (await getSource(database, tenant.id, "drop")).id;

  const sleepers = [
    `timer-${tenant.id}`,
    `duties-${tenant.id}`,
    `approval-${parseId("approval", result.approvalId)}`,
  ];
  async function expectAllAsleep(): Promise<void> {
    const schedule = client.schedule.getHandle(scheduleIdOf({ taskQueue, sourceId }));
    await expect.poll(() => schedule.describe(), EVENTUALLY).toBeDefined();
    for (const name of sleepers) {
      const handle = client.workflow.getHandle(`${taskQueue}-${name}`);
      await expect.poll(async () => (await handle.describe()).status.name, EVENTUALLY).toBe("RUNNING");
    }
    // Or an outbox would bring them back, and not the rebuilding.
    const listed = async () => [
      ...(await listUnfollowed(database)),
      ...(await listTenantsWithDuties(database)),
    ];
    await expect.poll(listed, EVENTUALLY).toEqual([]);
  }
  /** As if their workflows had been started a while ago. */
  async function leaveRuns(roster: string, team: string): Promise<void> {
    await tenant.receive(roster);
    const operation = { kind: "create_team", name: team, owner: "A" } as const;
    await receiveDecision(database, { operation, reason: "New" }, { ...keeper, dryRun: false });
    await database.query(
      "update runs set started_at = now() - interval '1 minute' where status = 'received'",
    );
  }
  async function expectCaughtUp(tree: string): Promise<void> {
    const unpublished = () =>
      tenant.select("select from runs where tenant_id = $1 and status <> 'published'");
    await expect.poll(unpublished, EVENTUALLY).toEqual([]);
    expect(await tenant.tree()).toBe(tree);
    const last = (await tenant.events()).at(-1);
    await expect.poll(() => receiver.bodies.at(-1), EVENTUALLY).toMatchObject({ sequence: last?.sequence });
  }

  const stop = await work();
  await expectAllAsleep();

  await loseStore(async () => {});
  await expectAllAsleep();
  await leaveRuns("A B>A C>A", "Audit");
  await expectCaughtUp("A B>A C>A");

  await stop();
  await loseStore(() => leaveRuns("A B>A C>A D>C", "Sales"));
  await work();
  await expectAllAsleep();
  await expectCaughtUp("A B>A C>A D>C");
  await tenant.expectSound();
});
