import { listUnkeptSchedules } from "../schedules/keeping.js";
import type { Outbox } from "./outbox.js";

export const SCHEDULE_OUTBOXES: Outbox[] = [
  { workflow: "keepSchedule", name: "keep-schedule", list: listUnkeptSchedules },
];
