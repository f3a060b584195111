import type { Calendar } from "../../platform/time/calendar.js";
import { type Instant, through } from "../../platform/time/instant.js";
import { acceptedRowAt } from "../claims/identity-changes.js";
import {
  type ClaimHistory,
  type State,
  type Statement,
  stateAfter,
  stateAtOrFirst,
} from "../claims/statements.js";
import type { PersonKey } from "../verify/directory.js";
import { statusOn } from "../verify/employment.js";
import type { TenantRules } from "../verify/precedence.js";
import { hasChangedIdentity } from "../verify/reading.js";

export interface Present {
  now: Instant;
  calendar: Calendar;
  sources: TenantRules["sources"];
}

/** An alias as the holder of an address. */
export interface Holder {
  key: PersonKey;
  source: string;
  email: string | undefined;
  name: string | undefined;
  givenName: string | undefined;
  hasLeft: boolean;
  /** Only while their account is switched off, which is all that an identity provider says of a leaver. */
  offSince: Instant | undefined;
  firstListed: Instant;
  hireDate: string | undefined;
  /** Orders those who held one address. */
  lastSeen: string;
}

export function holderOf(
  { key, source, statements }: ClaimHistory,
  { now, calendar, sources }: Present,
): Holder {
  const { records: rows = [], absent = true } = stateAtOrFirst(statements, now) ?? {};
  // A row that seems to be someone else's must not join the id's person to that one.
  const accepted = rows.some(hasChangedIdentity) && acceptedRowAt(statements, now);
  const records = accepted ? [accepted] : rows;
  const email = records[0]?.email?.toLowerCase();
  const today = calendar.dateOf(now);
  const hasLeft = absent || records.every((record) => statusOn(record, today) === "terminated");
  const isSwitchedOff = !hasLeft && sources.get(source)?.role === "idp" && isOff({ records, absent });
  const offSince = isSwitchedOff ? findSwitchingOff(statements, now) : undefined;
  return {
    key,
    source,
    email: records.every((record) => record.email?.toLowerCase() === email) ? email : undefined,
    name: records[0]?.name,
    givenName: records[0]?.givenName,
    hasLeft,
    offSince,
    firstListed: statements[0]?.from ?? now,
    hireDate: records[0]?.hireDate,
    lastSeen: hasLeft
      ? (records[0]?.terminationDate ?? calendar.dateOf(statements.at(-1)?.from ?? now))
      : calendar.dateOf(offSince ?? now),
  };
}

/** Whether the address is free to pass to someone else. */
export function isOutOfUse({ hasLeft, offSince }: Holder): boolean {
  return hasLeft || offSince !== undefined;
}

function isOff({ records }: State): boolean {
  return records.every(({ status }) => status === "suspended");
}

/** A later change to an account that stays off does not move this. */
function findSwitchingOff(statements: readonly Statement[], now: Instant): Instant {
  let state: State | undefined;
  let since: Instant | undefined;
  for (const statement of statements.filter(({ from }) => from <= through(now))) {
    state = stateAfter(state, statement);
    since = state && isOff(state) ? (since ?? statement.from) : undefined;
  }
  return since ?? now;
}
