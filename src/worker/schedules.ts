import type { Outbox } from "./outbox.js";

export const SCHEDULE_OUTBOXES: Outbox[] = [];
