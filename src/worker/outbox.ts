import type { Database } from "../db/database.js";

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
