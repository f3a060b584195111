import { listWaitingRuns } from "../runs/stranded.js";
import type { Outbox } from "./outbox.js";

// A run's workflow has the same id whoever starts it, so one that is under way is left alone.
const RUN = { name: "run", lookEveryMs: 1000 };

export const RECOVERY_OUTBOXES: Outbox[] = [
  { ...RUN, workflow: "syncSource", list: (database) => listWaitingRuns(database, "sync") },
  { ...RUN, workflow: "pullSource", list: (database) => listWaitingRuns(database, "fetch") },
  { ...RUN, workflow: "applyDecision", list: (database) => listWaitingRuns(database, "decision") },
  // It is always wanted, and takes no id.
  { workflow: "restoreWork", name: "restore", list: async () => [[]], lookEveryMs: 1000 },
];
