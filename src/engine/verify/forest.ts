import { type Account, type PersonKey, PLACEHOLDER } from "./directory.js";
import type { BlockerOf } from "./waiting.js";
import { breakLoops } from "./walks.js";
import type { Worker } from "./worker.js";

/** A membership in the making. */
export interface PlannedMembership {
  readonly key: PersonKey;
  /** Null for the placeholder. */
  readonly worker: Worker | null;
  /** Its holder has left this SA. The membership stands for the sake of those who hang from it. */
  readonly vacated: boolean;
  /** Its holder is at home elsewhere, and was added by an operation. */
  readonly isGuest?: true;
  parent: PlannedMembership | null;
}

/** Who is to have a membership in one SA. */
export interface Attendance {
  sa: string;
  people: readonly Worker[];
  guests: readonly Worker[];
  /** Leavers whose memberships stand even with nobody below. */
  kept: readonly Worker[];
}

export interface Forest {
  memberships: Map<PersonKey, PlannedMembership>;
  /** The loops that ran through a guest, who has been cut loose. */
  loops: PlannedMembership[][];
}

export interface ForestContext {
  workers: Map<PersonKey, Worker>;
  blockerOf: BlockerOf;
}

/** Seats one SA's people as a forest, with the vacated memberships that they hang from. */
export function buildForest(
  { sa, people, guests, kept }: Attendance,
  published: Account | undefined,
  { workers, blockerOf }: ForestContext,
): Forest {
  const memberships = new Map<PersonKey, PlannedMembership>();
  const vacated: PlannedMembership[] = [];
  for (const worker of people) {
    if (!blockerOf(worker))
      memberships.set(worker.key, { key: worker.key, worker, vacated: false, parent: null });
  }
  for (const worker of guests.filter(({ key }) => !memberships.has(key))) {
    memberships.set(worker.key, { key: worker.key, worker, vacated: false, isGuest: true, parent: null });
  }
  const held = [...memberships.values()];

  function membershipOf(key: PersonKey): PlannedMembership {
    let membership = memberships.get(key);
    if (!membership) {
      membership = { key, worker: workers.get(key) ?? null, vacated: key !== PLACEHOLDER, parent: null };
      memberships.set(key, membership);
      if (membership.vacated) vacated.push(membership);
    }
    return membership;
  }

  function parentOf({ key, manager, parked, namedRoot, underGuest }: Worker): PlannedMembership | null {
    if (parked) return membershipOf(PLACEHOLDER);
    if (!manager) return null;
    const membership = memberships.get(manager.key);
    if (membership?.isGuest) {
      // A guest's membership takes only those who were put there, so adding a guest moves nobody.
      const isPutThere = underGuest === manager || published?.members.get(key)?.manager === manager.key;
      return isPutThere && !namedRoot ? membership : null;
    }
    if (membership && !membership.vacated) return membership;
    // A manager who moved to another SA keeps a membership only for the reports whom they left behind.
    const hangsFromMembership = manager.employed
      ? published?.members.get(key)?.manager === manager.key
      : published?.members.has(manager.key);
    return hangsFromMembership ? membershipOf(manager.key) : null;
  }

  function parentOfGuest({ key, guestIn }: Worker): PlannedMembership | null {
    const { manager, isRoot } = guestIn?.get(sa) ?? {};
    const hasMembership = (other: PersonKey): boolean =>
      other !== key && (memberships.get(other)?.vacated === false || published?.members.has(other) === true);
    const above = isRoot
      ? undefined
      : [manager, published?.root].find((other) => other && hasMembership(other));
    return above ? membershipOf(above) : null;
  }

  for (const membership of held)
    membership.parent = (membership.isGuest ? parentOfGuest : parentOf)(membership.worker as Worker);
  for (const worker of kept) membershipOf(worker.key);
  // The list grows as it is walked, up each chain of leavers.
  for (const membership of vacated) {
    const above = published?.members.get(membership.key)?.manager;
    membership.parent = above ? membershipOf(above) : null;
  }
  const guestMemberships = guests.map(({ key }) => membershipOf(key));
  return { memberships, loops: openLoops(vacated.concat(guestMemberships)) };
}

/** Manager links form no loop by now, so a loop of memberships runs through an outdated, vacated one, or a guest's. */
function openLoops(starts: PlannedMembership[]): PlannedMembership[][] {
  const throughGuests: PlannedMembership[][] = [];
  breakLoops(
    starts,
    (membership) => membership.parent,
    (loop) => {
      const outdated = loop.filter((membership) => membership.vacated);
      if (outdated.length === 0) throughGuests.push(loop);
      for (const membership of outdated.length > 0 ? outdated : loop.filter(({ isGuest }) => isGuest)) {
        membership.parent = null;
      }
    },
  );
  return throughGuests;
}
