import type { PersonKey } from "./directory.js";
import type { Worker } from "./worker.js";

/** A guest's link to their manager in an SA that is not their home. */
export interface GuestLink {
  sa: string;
  guest: Worker;
  manager: Worker;
}

/** A guest who heads their SA has no link there, and a manager who has left has a finding of their own. */
export function guestLinksOf(
  holders: readonly Worker[],
  workers: ReadonlyMap<PersonKey, Worker>,
): GuestLink[] {
  return holders.flatMap((guest) =>
    [...(guest.guestIn ?? [])].flatMap(([sa, membership]) => {
      const manager = membership.isRoot ? undefined : workers.get(membership.manager ?? "");
      return manager && (manager.employed || manager.removed) ? { sa, guest, manager } : [];
    }),
  );
}
