import { addTo, groupBy } from "../../platform/lists.js";
import type { PersonKey } from "./directory.js";
import type { Override, OverrideEnd, Overrides } from "./overrides.js";
import { inKeyOrder, type Worker } from "./worker.js";

// What operations have said of one person's memberships. No feed changes these, short of a termination.

/** A membership in an SA that is not the person's home. */
export interface GuestMembership {
  /** Null is whoever heads the SA. */
  manager: PersonKey | null;
  isRoot: boolean;
}

/** Gives the worker as their overrides leave them, and ends those that are spent. */
export function withManualMemberships(listed: Worker, overrides: Overrides): Worker {
  const own = groupBy(overrides.of(listed.key), ({ kind }) => kind);
  const standing = (kind: Override["kind"], endOf: (sa: string) => OverrideEnd | undefined): Override[] =>
    (own.get(kind) ?? []).filter((override) => {
      const end = listed.employed ? endOf(override.sa ?? "") : "lapsed";
      if (end) overrides.end(override, end, listed);
      return !end;
    });

  const hasMovedFrom = (sa: string): boolean => listed.reading.kind === "readable" && listed.sa !== sa;
  const removed = standing("removal", (sa) => (hasMovedFrom(sa) ? "agreed" : undefined)).length > 0;
  const isHome = (sa: string): boolean => !removed && listed.sa === sa;
  const memberships = standing("seat", (sa) => (isHome(sa) ? "agreed" : undefined));
  const isIn = (sa: string): boolean => isHome(sa) || memberships.some((membership) => membership.sa === sa);
  const headed = standing("seat_root", (sa) => (isIn(sa) ? undefined : "lapsed")).map(({ value }) => value);

  const guestMemberships = memberships.map(
    ({ sa = "", value }) => [sa, { manager: value || null, isRoot: headed.includes(sa) }] as const,
  );
  // Every member has a person record.
  const hasRecord = listed.values !== undefined;
  return {
    ...listed,
    employed: listed.employed && !removed,
    removed,
    guestIn: hasRecord && guestMemberships.length > 0 ? new Map(guestMemberships) : undefined,
    ownsIn: hasRecord ? own.get("owner")?.map(({ sa = "" }) => sa) : undefined,
    namedRoot: headed.some(isHome) ? "operator" : undefined,
  };
}

/** By SA: its guests, or those who own customers in it. */
export function groupBySa(
  workers: readonly Worker[],
  sasOf: (worker: Worker) => Iterable<string> | undefined,
): Map<string, Worker[]> {
  const groups = new Map<string, Worker[]>();
  for (const worker of inKeyOrder(workers.filter(sasOf))) {
    for (const sa of sasOf(worker) ?? []) addTo(groups, sa, worker);
  }
  return groups;
}
