import type { Database } from "../src/db/database.js";

export function createScheduleActivities(_database: Database): object {
  return {};
}
