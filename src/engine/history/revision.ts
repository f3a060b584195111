import { isSameMembership, isSamePerson } from "../verify/changes.js";
import type { Membership, PersonKey, PersonValues } from "../verify/directory.js";
import type { History, Span, Spans } from "./history.js";

/** What must be written to turn one person's stored spans into others. */
export interface Revision<T> {
  /** `successor` says the same from the same instant, and only ends at another. */
  superseded: { key: PersonKey; span: Span<T>; successor?: Span<T> }[];
  added: Spans<T>;
}

export interface Revisions {
  people: Revision<PersonValues>;
  managers: Revision<PersonKey>;
  /** By SA. */
  members: Map<string, Revision<Membership>>;
}

export function reviseHistory(before: History, after: History): Revisions {
  const sas = new Set([...before.members.keys(), ...after.members.keys()]);
  const reviseMembers = (sa: string): Revision<Membership> =>
    revise(before.members.get(sa) ?? new Map(), after.members.get(sa) ?? new Map(), isSameMembership);
  return {
    people: revise(before.people, after.people, isSamePerson),
    managers: revise(before.managers, after.managers, Object.is),
    members: new Map([...sas].map((sa) => [sa, reviseMembers(sa)])),
  };
}

function revise<T>(before: Spans<T>, after: Spans<T>, isSame: (a: T, b: T) => boolean): Revision<T> {
  // A first load has a span for everyone, which are not listed a second time.
  if (before.size === 0) return { superseded: [], added: after };
  const isContinuedBy = (span: Span<T>, next: Span<T>): boolean =>
    next.from === span.from && isSame(next.value, span.value);
  const revision: Revision<T> = { superseded: [], added: new Map() };
  for (const [key, spans] of before) {
    for (const span of spans) {
      const successor = after.get(key)?.find((next) => isContinuedBy(span, next));
      if (successor?.to !== span.to) revision.superseded.push({ key, span, successor });
    }
  }
  for (const [key, spans] of after) {
    const old = before.get(key) ?? [];
    const added = spans.filter(
      (next) => !old.some((span) => span.to === next.to && isContinuedBy(span, next)),
    );
    if (added.length > 0) revision.added.set(key, added.length === spans.length ? spans : added);
  }
  return revision;
}

export function peopleIn(revisions: readonly Revision<unknown>[]): Set<PersonKey> {
  return new Set(
    revisions.flatMap(({ superseded, added }) => [...superseded.map(({ key }) => key), ...added.keys()]),
  );
}

export function allOf({ people, managers, members }: Revisions): Revision<unknown>[] {
  return [people, managers, ...members.values()];
}
