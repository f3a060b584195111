import { expect, onTestFinished, test } from "vitest";
import { LoopbackProxy } from "../../chaos/rig/proxy.js";
import { deleteTemporalStore, temporalIn } from "../../chaos/rig/servers.js";
import { receiveDecision } from "../../src/ingest/runs/receive.js";
import { addEndpoint } from "../../src/outbound/endpoints/add.js";
import { createHome } from "../../src/platform/runtime/home.js";
import { OUTBOX } from "../../src/worker/outbox.js";
import { startWorker } from "../../src/worker/worker.js";
import { EVENTUALLY, temporaryFolder } from "../platform/runtime/sandbox.js";
import { Store } from "../publish/operations/store.js";
import { fileDatabase } from "../support/database.js";
import { Receiver } from "../support/receiver.js";

const { database } = await fileDatabase();

/** A Temporal server of the test's own, which keeps its address when it loses its store. */
async function startLosableServer() {
  const home = createHome(temporaryFolder());
  const server = temporalIn(home);
  await server.start();
  const proxy = await LoopbackProxy.start(() => server.port);
  const target = { address: proxy.address, namespace: "default" };
  onTestFinished(async () => {
    proxy.close();
    await server.stop();
  });
  async function work(): Promise<() => Promise<void>> {
    const worker = await startWorker(database, target, "ERROR");
    worker.watchOutbox();
    onTestFinished(() => worker.stop());
    return () => worker.stop();
  }
  const loseStore = (meanwhile: () => Promise<void>) =>
    server.restart("SIGKILL", async () => {
      deleteTemporalStore(home);
      await meanwhile();
    });
  return { work, loseStore };
}

test("all that waited in Temporal is rebuilt when its store is lost, under a running worker and across a restart", async () => {
  const { work, loseStore } = await startLosableServer();
  const receiver = await Receiver.start();
  onTestFinished(() => receiver.close());
  const store = await Store.create(database, "A B>A");
  const { tenant } = store;
  const keeper = { tenantId: tenant.id, actor: "admin" };
  receiver.secret = (await addEndpoint(database, keeper, { url: receiver.url })).secret;
  await tenant.sync("Z>A", { source: "plan", incremental: true, effective: "2100-01-01" });
  await tenant.request({ source: "drop", config: { kind: "csv", path: "/a", schedule: { full: "365d" } } });
  await store.run("set_record", { type: "role", subject: "auditor", attributes: { owner: "A" } });
  await store.run("submit_approval", { worker: "B", action: "Audit", role: "auditor" });

  /** Brings each timer's time, behind the back of the workflow that may be sleeping until it. */
  async function expectTimersToGoOff(): Promise<void> {
    await database.query(`
      update tenants set next_change_at = now(), duties_due_at = now();
      update approvals set review_at = now();
      update schedules set full_due_at = now()`);
    const timed = () =>
      tenant.select(
        `select job, since > now() as "isAhead" from (${OUTBOX}) outbox where tenant_id = $1 order by job`,
      );
    await expect
      .poll(timed, EVENTUALLY)
      .toEqual(["approval", "datedChange", "maintenance", "schedule"].map((job) => ({ job, isAhead: true })));
  }
  async function leaveRuns(roster: string, team: string): Promise<void> {
    await tenant.receive(roster);
    const operation = { kind: "create_team", name: team, owner: "A" } as const;
    await receiveDecision(database, { operation, reason: "New" }, { ...keeper, dryRun: false });
  }
  async function expectCaughtUp(tree: string): Promise<void> {
    const unpublished = () =>
      tenant.select("select from runs where tenant_id = $1 and trigger is null and status <> 'published'");
    await expect.poll(unpublished, EVENTUALLY).toEqual([]);
    expect(await tenant.tree()).toBe(tree);
    const last = (await tenant.events()).at(-1);
    await expect.poll(() => receiver.bodies.at(-1), EVENTUALLY).toMatchObject({ sequence: last?.sequence });
  }

  const stop = await work();
  await expectTimersToGoOff();

  await loseStore(async () => {});
  await expectTimersToGoOff();
  await leaveRuns("A B>A C>A", "Audit");
  await expectCaughtUp("A B>A C>A");

  await stop();
  await loseStore(() => leaveRuns("A B>A C>A D>C", "Sales"));
  await work();
  await expectTimersToGoOff();
  await expectCaughtUp("A B>A C>A D>C");
  await tenant.expectSound();
});
