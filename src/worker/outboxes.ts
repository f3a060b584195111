import { APPROVAL, DUTIES, TIMER } from "../../activities/sleepers.js";
import { listTenantsWithDuties } from "../directory/tenants/duties.js";
import { listOverdueTenants } from "../directory/tenants/lock.js";
import { listUnfollowed } from "../governance/approvals/follow.js";
import { listPushedSources } from "../ingest/runs/receive-pushes.js";
import { listWaitingRuns } from "../ingest/runs/stranded.js";
import { listUnkeptSchedules } from "../ingest/schedules/keeping.js";
import { listWebhookSources } from "../ingest/webhooks/inbox.js";
import { listTenantsToAlert, listUnattended } from "../outbound/endpoints/waiting.js";
import type { Database } from "../platform/db/database.js";
import { RUN } from "./start-run.js";

/** Work that is committed to PostgreSQL first. Workers keep a workflow running for each id that has some. */
export interface Outbox {
  /** It takes the id, and may end at any point. */
  workflow: string;
  /** Stands in the workflow's id. */
  name: string;
  /** An entry is the id, or the several numbers that the workflow takes instead. */
  list(database: Database): Promise<(number | number[])[]>;
  /** For a workflow that sleeps, and must be woken if it is running. */
  signal?: string;
  /** For a list that costs more, and need not be read at every look. */
  lookEveryMs?: number;
}

const RUNS = { name: RUN, lookEveryMs: 1000 };

export const OUTBOXES: Outbox[] = [
  { workflow: "publishPushes", name: "pushes", list: listPushedSources },
  { workflow: "takeWebhooks", name: "webhooks", list: listWebhookSources },
  { workflow: "deliver", name: "deliveries", list: listUnattended },
  { workflow: "keepSchedule", name: "keep-schedule", list: listUnkeptSchedules },
  { workflow: "alert", name: "alerts", list: listTenantsToAlert, lookEveryMs: 2000 },
  { ...APPROVAL, list: listUnfollowed, lookEveryMs: 1000 },
  { ...DUTIES, list: listTenantsWithDuties, lookEveryMs: 1000 },

  // These find work that has lost its workflow, or never had one.
  { ...TIMER, list: listOverdueTenants, lookEveryMs: 1000 },
  { ...RUNS, workflow: "syncSource", list: (database) => listWaitingRuns(database, "sync") },
  { ...RUNS, workflow: "pullSource", list: (database) => listWaitingRuns(database, "fetch") },
  { ...RUNS, workflow: "applyDecision", list: (database) => listWaitingRuns(database, "decision") },
  // It is always wanted, and takes no id.
  { workflow: "restoreWork", name: "restore", list: async () => [[]], lookEveryMs: 1000 },
];
