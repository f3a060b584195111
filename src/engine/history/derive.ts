import type { Instant } from "../../platform/time/instant.js";
import type { ClaimHistory } from "../claims/statements.js";
import type { PersonKey } from "../verify/directory.js";
import { frozenSince, refreeze } from "./freezes.js";
import type { Frame } from "./history.js";
import { type Hold, type Occasion, sweepWithHolds } from "./holds.js";
import type { Ledger } from "./ledger.js";
import { rootsWith } from "./record.js";
import { peopleIn, reviseHistory } from "./revision.js";
import { type HistoryReader, Scope } from "./scope.js";
import type { Course, Sweep } from "./sweep.js";

/** What a run changes in the ledger. */
export interface News extends Occasion {
  /** Whom it is about. Everyone, if undefined. */
  people: readonly PersonKey[] | undefined;
  /** The claims that it supersedes. */
  former: readonly ClaimHistory[];
  /** The instant that its report speaks of. */
  focus: Instant;
}

export type Derived = Sweep & { holds: Hold[]; course: Course; roots: Frame["roots"] };

const MOST_WIDENINGS = 6;
/** Below this many people, taking a part of a tenant costs next to nothing either way. */
const SMALL = 1000;

export function isMost(count: number, ledger: Ledger): boolean {
  const all = ledger.entries.claims.length;
  return count >= all || (count > SMALL && count * 4 > all);
}

export function deriveForAll(course: Omit<Course, "scope">, holds: readonly Hold[], news: News): Derived {
  return derive({ ...course, scope: undefined }, undefined, holds, news);
}

function derive(
  course: Course,
  sas: Iterable<string> | undefined,
  holds: readonly Hold[],
  news: News,
): Derived {
  const { frame, scope, since } = course;
  const result = sweepWithHolds(course, holds, news);
  const roots = rootsWith(
    frame.roots,
    result.history,
    ({ to, value }) => to >= since && (scope?.has(value) ?? true),
  );
  const frozenUntil = refreeze(frame.frozenUntil, result.frozenUntil, sas ?? roots.keys(), since);
  return { ...result, course, roots, frozenUntil };
}

/** Widens the scope until the history at its edge comes out as it is stored. Undefined if that takes most people. */
export async function deriveInScope(
  { reader, holds }: { reader: HistoryReader; holds: readonly Hold[] },
  news: News,
  course: Omit<Course, "scope" | "stored">,
  seeds: PersonKey[],
): Promise<Derived | undefined> {
  const { ledger, relations, frame, since } = course;
  const scope = new Scope({ ...course, reader });
  const formerManagers = news.former.flatMap((claim) => scope.follow(claim));
  let added = [
    ...seeds,
    ...formerManagers,
    ...relations.fixtures(),
    ...(await scope.reportsOf(seeds, news.former)),
  ];

  for (let round = 0; round < MOST_WIDENINGS; round += 1) {
    if (isMost(scope.people.size + added.length - SMALL, ledger)) break;
    await scope.add(added);
    const derived = derive({ ...course, scope: scope.people, stored: scope.stored }, scope.sas, holds, news);
    const moved = peopleIn([...reviseHistory(scope.stored, derived.history).members.values()]);
    const residents = [...derived.unsteady, ...frozenSince(frame.frozenUntil, since)]
      .filter((sa) => scope.sas.has(sa))
      .flatMap((sa) => relations.residentsOf(sa));
    added = [...(await scope.reportsOf([...moved])), ...residents.filter((key) => !scope.people.has(key))];
    if (added.length === 0) return derived;
  }
  return undefined;
}
