// A termination by hand outlasts whatever else a source says. Only a withdrawal or a rehire ends it.

import { isEmployedAs } from "./employment.js";
import type { Alias } from "./merge.js";
import type { Override, OverrideEnd } from "./overrides.js";
import { leadingPosition, statusOf } from "./reading.js";

/** In an override's `against`, it is followed by the first hire date that is a rehire. */
const HIRED_BEFORE = "hired before ";

export function isTermination({ field, value }: Pick<Override, "field" | "value">): boolean {
  return field === "status" && value === "terminated";
}

/** What a termination notes in its `against`. */
export function noteFirstRehire(date: string): string {
  return HIRED_BEFORE + date;
}

/** The source's status, which only a termination of release 1.0.0 noted as well. */
export function statusNotedBy({ against }: Override): string {
  return against.split(HIRED_BEFORE)[0]?.trim() ?? "";
}

export function endOfTermination(
  { against }: Override,
  decider: Alias,
  today: string,
): OverrideEnd | undefined {
  const status = statusOf(decider.reading);
  const hireDate = hireDateOf(decider, today);
  // A source with no hire dates can state a rehire only by ending an employment and starting it again.
  if (hireDate === undefined) return status === "terminated" ? "agreed" : undefined;
  const [, firstRehire = "9999"] = against.split(HIRED_BEFORE);
  return status && isEmployedAs(status) && hireDate >= firstRehire ? "lapsed" : undefined;
}

export function hireDateOf({ claim, reading }: Alias, today: string): string | undefined {
  return (reading.kind === "readable" ? reading.record : leadingPosition(claim.records, today)).hireDate;
}
