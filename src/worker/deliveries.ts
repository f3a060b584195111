import type { Outbox } from "./outbox.js";

export const DELIVERY_OUTBOXES: Outbox[] = [];
