import type { Instant } from "../../platform/time/instant.js";
import type { ClaimHistory } from "../claims/statements.js";
import type { PersonKey } from "../verify/directory.js";
import type { ClaimSet } from "./claim-set.js";
import { frozenSince, refreeze } from "./freezes.js";
import type { Frame } from "./history.js";
import { type Hold, type Occasion, sweepWithHolds } from "./holds.js";
import { rootsWith } from "./record.js";
import { peopleIn, reviseHistory } from "./revision.js";
import { type HistoryReader, Scope } from "./scope.js";
import type { ReplayContext, Sweep } from "./sweep.js";

/** What a run changes in the claim set. */
export interface ChangeSet extends Occasion {
  /** Whom it is about. Everyone, if undefined. */
  people: readonly PersonKey[] | undefined;
  /** The claims that it supersedes. */
  former: readonly ClaimHistory[];
  /** The instant that its report speaks of. */
  focus: Instant;
}

export type Derived = Sweep & { holds: Hold[]; replay: ReplayContext; roots: Frame["roots"] };

const MOST_WIDENINGS = 6;
/** Below this many people, taking a part of a tenant costs next to nothing either way. */
const SMALL = 1000;

export function isMost(count: number, claimSet: ClaimSet): boolean {
  const all = claimSet.entries.claims.length;
  return count >= all || (count > SMALL && count * 4 > all);
}

export function deriveForAll(
  replay: Omit<ReplayContext, "scope">,
  holds: readonly Hold[],
  changeSet: ChangeSet,
): Derived {
  return derive({ ...replay, scope: undefined }, undefined, holds, changeSet);
}

function derive(
  replay: ReplayContext,
  sas: Iterable<string> | undefined,
  holds: readonly Hold[],
  changeSet: ChangeSet,
): Derived {
  const { frame, scope, since } = replay;
  const result = sweepWithHolds(replay, holds, changeSet);
  const roots = rootsWith(
    frame.roots,
    result.history,
    ({ to, value }) => to >= since && (scope?.has(value) ?? true),
  );
  const frozenUntil = refreeze(frame.frozenUntil, result.frozenUntil, sas ?? roots.keys(), since);
  return { ...result, replay, roots, frozenUntil };
}

/** Widens the scope until the history at its edge comes out as it is stored. Undefined if that takes most people. */
export async function deriveInScope(
  { reader, holds }: { reader: HistoryReader; holds: readonly Hold[] },
  changeSet: ChangeSet,
  replay: Omit<ReplayContext, "scope" | "stored">,
  seeds: PersonKey[],
): Promise<Derived | undefined> {
  const { claimSet, relations, frame, since } = replay;
  const scope = new Scope({ ...replay, reader });
  const formerManagers = changeSet.former.flatMap((claim) => scope.follow(claim));
  let added = [
    ...seeds,
    ...formerManagers,
    ...relations.fixtures(),
    ...(await scope.reportsOf(seeds, changeSet.former)),
  ];

  for (let round = 0; round < MOST_WIDENINGS; round += 1) {
    if (isMost(scope.people.size + added.length - SMALL, claimSet)) break;
    await scope.add(added);
    const derived = derive(
      { ...replay, scope: scope.people, stored: scope.stored },
      scope.sas,
      holds,
      changeSet,
    );
    const moved = peopleIn([...reviseHistory(scope.stored, derived.history).members.values()]);
    const residents = [...derived.unsteady, ...frozenSince(frame.frozenUntil, since)]
      .filter((sa) => scope.sas.has(sa))
      .flatMap((sa) => relations.residentsOf(sa));
    added = [...(await scope.reportsOf([...moved])), ...residents.filter((key) => !scope.people.has(key))];
    if (added.length === 0) return derived;
  }
  return undefined;
}
