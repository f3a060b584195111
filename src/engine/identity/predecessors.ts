// An address passes from a leaver to someone who came after them, within one source.

import { compareText, groupBy } from "../../platform/lists.js";
import type { ClaimHistory } from "../claims/statements.js";
import { isStandIn } from "../verify/claim.js";
import type { PersonKey } from "../verify/directory.js";
import { type Holder, holderOf, isOutOfUse, type Present } from "./holder.js";
import type { IdentityLink } from "./identities.js";

export interface Arrivals {
  /** The claims that a run changes. */
  changed: readonly ClaimHistory[];
  isNew(key: PersonKey): boolean;
}

/** Links each successor, once, to the last leaver who had their address. `claims` has the changed ones in it. */
export function findPredecessors(
  claims: readonly ClaimHistory[],
  known: readonly IdentityLink[],
  { changed, isNew }: Arrivals,
  present: Present,
): IdentityLink[] {
  const holdersAmong = (some: readonly ClaimHistory[]): Holder[] =>
    some.filter(({ workerId }) => !isStandIn(workerId)).map((claim) => holderOf(claim, present));
  const leavers = holdersAmong(claims.filter(mayHaveLeft)).filter(isOutOfUse);
  const leaversAt = groupBy(leavers, addressOf);
  if (leaversAt.size === 0) return [];
  const touched = groupBy(holdersAmong(changed), addressOf);
  const addresses = [...leaversAt.keys()].filter((address) => touched.has(address));
  if (addresses.length === 0) return [];

  const staying = holdersAmong(claims).filter((holder) => !isOutOfUse(holder));
  const stayingAt = groupBy(staying, addressOf);
  const linked = new Set(known.filter(({ kind }) => kind === "previous").map(({ alias }) => alias));
  return addresses.flatMap((address) => {
    const [holders = [], earlier = []] = [stayingAt.get(address), leaversAt.get(address)];
    const last = earlier.toSorted((a, b) => compareText(a.lastSeen, b.lastSeen)).at(-1) as Holder;
    // Those who go on sharing a mailbox have not taken it over from anyone.
    const isSuccessor = ({ key, firstListed }: Holder): boolean =>
      isNew(key) || (holders.length === 1 && firstListed > last.firstListed && !linked.has(key));
    return holders
      .filter(isSuccessor)
      .map(({ key }): IdentityLink => ({ kind: "previous", alias: key, other: last.key, basis: "email" }));
  });
}

function addressOf({ source, email }: Holder): string | undefined {
  return email && `${source}:${email}`;
}

/** Spares a first load the reading of everyone's state. */
function mayHaveLeft({ statements }: ClaimHistory): boolean {
  const rows = statements[0]?.rows ?? [];
  return (
    statements.length > 1 ||
    rows.some((row) => row.terminationDate || row.status === "terminated" || row.status === "suspended")
  );
}
