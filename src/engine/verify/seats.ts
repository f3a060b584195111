import { type Account, type PersonKey, PLACEHOLDER } from "./directory.js";
import type { BlockerOf } from "./waiting.js";
import { breakLoops } from "./walks.js";
import type { Worker } from "./worker.js";

/** A membership in the making. */
export interface Seat {
  readonly key: PersonKey;
  /** Null for the placeholder. */
  readonly worker: Worker | null;
  /** Its holder has left this SA. The seat stands for the sake of those who hang from it. */
  readonly vacated: boolean;
  /** Its holder is at home elsewhere, and was added by an operation. */
  readonly isGuest?: true;
  parent: Seat | null;
}

/** Who is to have a seat in one SA. */
export interface Attendance {
  sa: string;
  people: readonly Worker[];
  guests: readonly Worker[];
  /** Leavers whose seats stand even with nobody below. */
  kept: readonly Worker[];
}

export interface Seating {
  seats: Map<PersonKey, Seat>;
  /** The loops that ran through a guest, who has been cut loose. */
  loops: Seat[][];
}

export interface SeatingContext {
  workers: Map<PersonKey, Worker>;
  blockerOf: BlockerOf;
}

/** Seats one SA's people as a forest, with the vacated seats that they hang from. */
export function seatPeople(
  { sa, people, guests, kept }: Attendance,
  published: Account | undefined,
  { workers, blockerOf }: SeatingContext,
): Seating {
  const seats = new Map<PersonKey, Seat>();
  const vacated: Seat[] = [];
  for (const worker of people) {
    if (!blockerOf(worker)) seats.set(worker.key, { key: worker.key, worker, vacated: false, parent: null });
  }
  for (const worker of guests.filter(({ key }) => !seats.has(key))) {
    seats.set(worker.key, { key: worker.key, worker, vacated: false, isGuest: true, parent: null });
  }
  const held = [...seats.values()];

  function seatOf(key: PersonKey): Seat {
    let seat = seats.get(key);
    if (!seat) {
      seat = { key, worker: workers.get(key) ?? null, vacated: key !== PLACEHOLDER, parent: null };
      seats.set(key, seat);
      if (seat.vacated) vacated.push(seat);
    }
    return seat;
  }

  function parentOf({ key, manager, parked, namedRoot, underGuest }: Worker): Seat | null {
    if (parked) return seatOf(PLACEHOLDER);
    if (!manager) return null;
    const seat = seats.get(manager.key);
    if (seat?.isGuest) {
      // A guest's seat takes only those who were put there, so adding a guest moves nobody.
      const isPutThere = underGuest === manager || published?.members.get(key)?.manager === manager.key;
      return isPutThere && !namedRoot ? seat : null;
    }
    if (seat && !seat.vacated) return seat;
    // A manager who moved to another SA keeps a seat only for the reports whom they left behind.
    const hangsFromSeat = manager.employed
      ? published?.members.get(key)?.manager === manager.key
      : published?.members.has(manager.key);
    return hangsFromSeat ? seatOf(manager.key) : null;
  }

  function parentOfGuest({ key, guestIn }: Worker): Seat | null {
    const { manager, isRoot } = guestIn?.get(sa) ?? {};
    const hasSeat = (other: PersonKey): boolean =>
      other !== key && (seats.get(other)?.vacated === false || published?.members.has(other) === true);
    const above = isRoot ? undefined : [manager, published?.root].find((other) => other && hasSeat(other));
    return above ? seatOf(above) : null;
  }

  for (const seat of held) seat.parent = (seat.isGuest ? parentOfGuest : parentOf)(seat.worker as Worker);
  for (const worker of kept) seatOf(worker.key);
  // The list grows as it is walked, up each chain of leavers.
  for (const seat of vacated) {
    const above = published?.members.get(seat.key)?.manager;
    seat.parent = above ? seatOf(above) : null;
  }
  const guestSeats = guests.map(({ key }) => seatOf(key));
  return { seats, loops: openLoops(vacated.concat(guestSeats)) };
}

/** Manager links form no loop by now, so a loop of seats runs through an outdated, vacated one, or a guest's. */
function openLoops(starts: Seat[]): Seat[][] {
  const throughGuests: Seat[][] = [];
  breakLoops(
    starts,
    (seat) => seat.parent,
    (loop) => {
      const outdated = loop.filter((seat) => seat.vacated);
      if (outdated.length === 0) throughGuests.push(loop);
      for (const seat of outdated.length > 0 ? outdated : loop.filter(({ isGuest }) => isGuest)) {
        seat.parent = null;
      }
    },
  );
  return throughGuests;
}
