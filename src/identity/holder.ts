import { type ClaimHistory, stateAtOrFirst } from "../claims/statements.js";
import type { Calendar } from "../time/calendar.js";
import type { Instant } from "../time/instant.js";
import type { PersonKey } from "../verify/directory.js";
import { statusOn } from "../verify/employment.js";

export interface Present {
  now: Instant;
  calendar: Calendar;
}

/** An alias as the holder of an address. */
export interface Holder {
  key: PersonKey;
  source: string;
  email: string | undefined;
  name: string | undefined;
  hasLeft: boolean;
  firstListed: Instant;
  /** For a leaver, orders those who held one address. */
  lastSeen: string;
}

export function holderOf({ key, source, statements }: ClaimHistory, { now, calendar }: Present): Holder {
  const { records = [], absent = true } = stateAtOrFirst(statements, now) ?? {};
  const email = records[0]?.email?.toLowerCase();
  const today = calendar.dateOf(now);
  const hasLeft = absent || records.every((record) => statusOn(record, today) === "terminated");
  return {
    key,
    source,
    email: records.every((record) => record.email?.toLowerCase() === email) ? email : undefined,
    name: records[0]?.name,
    hasLeft,
    firstListed: statements[0]?.from ?? now,
    lastSeen: hasLeft
      ? (records[0]?.terminationDate ?? calendar.dateOf(statements.at(-1)?.from ?? now))
      : today,
  };
}
