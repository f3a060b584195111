import {
  ActivityFailure,
  condition,
  continueAsNew,
  defineSignal,
  proxyLocalActivities,
  setHandler,
  sleep,
  workflowInfo,
} from "@temporalio/workflow";
import type { IntakeActivities, TenantActivities } from "../activities/index.js";
import type { Agenda } from "../src/worker/outbox.js";
import { JOBS, type Tenant } from "./jobs.js";
import { WAKE } from "./queues.js";
import { stepsOn, TRIED_BRIEFLY } from "./steps.js";

// It is one short query on the way of every run, so it takes no trip through a task queue.
const { readAgenda } = proxyLocalActivities<IntakeActivities>({
  startToCloseTimeout: "30 seconds",
  retry: { maximumInterval: "5 seconds" },
  // Temporal times the retries, so that a worker can stop while PostgreSQL is away.
  localRetryThreshold: "1 millisecond",
});

const EVENTS_IN_ONE_HISTORY = 500;
const PAUSE_AFTER_FAILURE = "5 seconds";

/**
 * One for each tenant. It does the jobs that the outbox lists, with their publications one after another, and
 * sleeps on a timer until the next is due. It keeps nothing, so it may end at any point: workers start it again.
 */
export async function runTenant(tenantId: number): Promise<void> {
  const inHand = new Map<string, { hasEnded: boolean }>();
  let agenda: Agenda;
  let lastTurn = Promise.resolve();
  let isWoken = false;
  const tenant: Tenant = {
    steps: () => stepsOn<TenantActivities>(agenda.isLarge ? "large" : "main", TRIED_BRIEFLY),
    inTurn(step) {
      lastTurn = lastTurn.then(step, step);
      return lastTurn;
    },
    wake() {
      isWoken = true;
    },
  };
  setHandler(defineSignal(WAKE), tenant.wake);

  for (;;) {
    isWoken = false;
    // Only now, or an agenda that was read while a job was ending would start it again.
    for (const [name, { hasEnded }] of inHand) if (hasEnded) inHand.delete(name);
    const { historyLength, continueAsNewSuggested } = workflowInfo();
    if (inHand.size === 0 ? historyLength > EVENTS_IN_ONE_HISTORY : continueAsNewSuggested)
      return tenant.inTurn(() => continueAsNew<typeof runTenant>(tenantId));

    agenda = await readAgenda(tenantId);
    for (const { job, id } of agenda.due) {
      if (!inHand.has(`${job} ${id}`)) inHand.set(`${job} ${id}`, follow(JOBS[job](id, tenant), tenant));
    }

    if (isWoken || inHand.size > 0) await condition(() => isWoken);
    else if (agenda.sleepMs !== null) await condition(() => isWoken, agenda.sleepMs);
    else return;
  }
}

function follow(job: Promise<void>, { wake }: Tenant): { hasEnded: boolean } {
  const state = { hasEnded: false };
  void job
    .catch((error) => (error instanceof ActivityFailure ? sleep(PAUSE_AFTER_FAILURE) : Promise.reject(error)))
    .then(() => {
      state.hasEnded = true;
      wake();
    });
  return state;
}
