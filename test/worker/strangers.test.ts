import { MockActivityEnvironment } from "@temporalio/testing";
import { expect, test } from "vitest";
import { createActivities } from "../../activities/index.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { receivePull } from "../../src/ingest/runs/receive.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { parseId } from "../../src/platform/ids.js";
import { Store } from "../publish/operations/store.js";
import { fileDatabase } from "../support/database.js";

const { database } = await fileDatabase();
const activities = createActivities(database);
const FAR_AHEAD = Date.parse("2090-01-01");

/** As a caller who has Temporal's clock and the arguments in their hands. */
function call(name: string, ...args: unknown[]) {
  const environment = new MockActivityEnvironment({
    currentAttemptScheduledTimestampMs: FAR_AHEAD,
    attempt: 1000,
  });
  return environment.run(activities[name], ...args);
}

test("no time that a caller gives brings on a hire, an expiry, an escalation or the end of retention", async () => {
  const store = await Store.create(database, "A B>A C>B");
  const { tenant } = store;
  await tenant.sync("N>A", { incremental: true, effective: "2071-01-01" });
  await store.createTeam("Audit", "C");
  await store.run("add_to_team", { team: "Audit", worker: "B", until: "2071-01-01" });
  const { result } = await store.run("submit_approval", { worker: "C", action: "Travel", route: "manager" });
  const state = () =>
    Promise.all([
      tenant.events(),
      tenant.payloads(),
      tenant.select("select id from runs where tenant_id = $1"),
    ]);
  const before = await state();

  await call("publishDueChanges", tenant.id, FAR_AHEAD);
  await call("doMaintenance", tenant.id, FAR_AHEAD);
  await call("reviewApproval", parseId("approval", result.approvalId), FAR_AHEAD);

  expect(await state()).toEqual(before);
  // The workflow is told to sleep, and does not ask again at once.
  expect(await call("readAgenda", tenant.id, FAR_AHEAD)).toMatchObject({
    due: [],
    sleepMs: expect.toSatisfy((ms) => ms > 3_600_000),
  });
});

test("a run is not failed on a caller's word, nor by a step out of turn", async () => {
  const { tenant } = await Store.create(database, "A B>A");
  const runId = await tenant.receive("A B>A:terminated");
  await tenant.request({
    source: "idp",
    config: { kind: "scim", url: "https://idp.example/scim" },
  });
  const options = { tenantId: tenant.id, source: "idp", actor: "admin", dryRun: false, incremental: false };
  const pullId = await receivePull(database, await getSource(database, tenant.id, "idp"), options);

  await call("normalize", runId, "Call 555-0100 to mend this.");
  await call("normalize", pullId);
  await call("verifyAndPublish", pullId);

  for (const id of [runId, pullId])
    expect(await getRun(database, id)).toMatchObject({ status: "received", error: null });
});
