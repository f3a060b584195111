import { type Account, type PersonKey, PLACEHOLDER } from "./directory.js";
import { breakLoops } from "./graph.js";
import type { BlockerOf } from "./waiting.js";
import type { Worker } from "./worker.js";

/** A membership in the making. */
export interface Seat {
  readonly key: PersonKey;
  /** Null for the placeholder. */
  readonly worker: Worker | null;
  /** Its holder has left this SA. The seat stands for the sake of those who hang from it. */
  readonly vacated: boolean;
  parent: Seat | null;
}

export interface SeatingContext {
  workers: Map<PersonKey, Worker>;
  blockerOf: BlockerOf;
}

/** Seats one SA's people as a forest, with the vacated seats that they hang from. */
export function seatPeople(
  people: readonly Worker[],
  /** Leavers whose seats stand even with nobody below. */
  kept: readonly Worker[],
  published: Account | undefined,
  { workers, blockerOf }: SeatingContext,
): Map<PersonKey, Seat> {
  const seats = new Map<PersonKey, Seat>();
  const vacated: Seat[] = [];
  for (const worker of people) {
    if (!blockerOf(worker)) seats.set(worker.key, { key: worker.key, worker, vacated: false, parent: null });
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

  function parentOf({ key, manager, parked }: Worker): Seat | null {
    if (parked) return seatOf(PLACEHOLDER);
    if (!manager) return null;
    const seat = seats.get(manager.key);
    if (seat && !seat.vacated) return seat;
    // A manager who moved to another SA keeps a seat only for the reports whom they left behind.
    const hangsFromSeat = manager.employed
      ? published?.members.get(key)?.manager === manager.key
      : published?.members.has(manager.key);
    return hangsFromSeat ? seatOf(manager.key) : null;
  }

  for (const seat of held) seat.parent = parentOf(seat.worker as Worker);
  for (const worker of kept) seatOf(worker.key);
  // The list grows as it is walked, up each chain of leavers.
  for (const seat of vacated) {
    const above = published?.members.get(seat.key)?.manager;
    seat.parent = above ? seatOf(above) : null;
  }
  breakLoops(vacated, (seat) => seat.parent, detachVacatedSeats);
  return seats;
}

/** Manager links form no loop by now, so a loop of seats runs through an outdated, vacated one. */
function detachVacatedSeats(loop: Seat[]): void {
  for (const seat of loop) {
    if (seat.vacated) seat.parent = null;
  }
}
