import { nameKey } from "../../mappings/managers/names.js";
import type { ClaimHistory } from "../claims/statements.js";
import { groupBy } from "../lists.js";
import { DAWN, FOREVER } from "../time/instant.js";
import { isStandIn } from "../verify/claim.js";
import { type PersonKey, sourceOf, workerIdOf } from "../verify/directory.js";
import { isLogin } from "../verify/precedence.js";
import { type Holder, holderOf, type Present } from "./holder.js";
import { Identities, type IdentityLink } from "./identities.js";
import { joinLogins } from "./logins.js";
import { matchScimIds } from "./scim-ids.js";

/** The aliases that are newly found to be one person: by a shared id space, then by email. Log-ins follow. */
export function findMatches(
  claims: readonly ClaimHistory[],
  known: Identities,
  today: Omit<Present, "sources">,
): IdentityLink[] {
  const { sources } = known;
  if (sources.size < 2) return [];
  const present = { ...today, sources };
  const identities = new Identities(known.links, sources);
  const spaceOf = (key: PersonKey): string => sources.get(sourceOf(key))?.idSpace ?? `:${sourceOf(key)}`;
  const found: IdentityLink[] = [];

  function link(alias: PersonKey, other: PersonKey, basis: IdentityLink["basis"]): void {
    if (identities.personOf(alias) === identities.personOf(other) || identities.areDistinct(alias, other))
      return;
    identities.join(alias, other);
    found.push({ kind: "same", alias, other, basis });
  }

  const listingsOf = (alias: PersonKey): PersonKey[] =>
    identities.aliasesOf(alias).filter((key) => !isLogin(sources, sourceOf(key)));
  /** Within one id space, another id is another person. */
  const wouldClash = (alias: PersonKey, other: PersonKey): boolean =>
    listingsOf(alias).some((a) =>
      listingsOf(other).some((b) => spaceOf(a) === spaceOf(b) && workerIdOf(a) !== workerIdOf(b)),
    );

  const named = claims.filter(({ workerId }) => !isStandIn(workerId));
  const listed = named.filter(({ source }) => !isLogin(sources, source));
  const idOf = ({ source, key, workerId }: ClaimHistory): string | undefined =>
    sources.get(source)?.idSpace ? JSON.stringify([spaceOf(key), workerId]) : undefined;
  for (const [first, ...rest] of groupBy(listed, idOf).values()) {
    for (const { key } of rest) link(first?.key as PersonKey, key, "id");
  }
  for (const [account, worker] of matchScimIds(listed, identities, present)) link(account, worker, "id");

  const holders = listed.map((claim) => holderOf(claim, present));
  for (const sharing of groupBy(holders, (holder) => holder.email).values()) {
    const unique = [...groupBy(sharing, (holder) => holder.source).values()].flatMap(soleHolder);
    for (const [index, one] of unique.entries()) {
      for (const other of unique.slice(index + 1)) {
        if (!isSuccessor(one, other, present) && !wouldClash(one.key, other.key))
          link(one.key, other.key, "email");
      }
    }
  }
  return found.concat(joinLogins(named, identities, present));
}

/** An address passes to someone new, so a present holder outranks leavers, and accounts switched off before them. */
function soleHolder(inOneSource: Holder[]): Holder[] {
  const newest = inOneSource.reduce((latest, { firstListed }) => Math.max(latest, firstListed), DAWN);
  const present = inOneSource.filter(({ hasLeft, offSince = FOREVER }) => !hasLeft && offSince >= newest);
  const holders = present.length > 0 ? present : inOneSource;
  return holders.length === 1 ? holders : [];
}

/** A leaver's account that lingers elsewhere is theirs, unless it plainly bears another name. */
function isSuccessor(a: Holder, b: Holder, present: Present): boolean {
  const mayHavePassed = a.hasLeft || b.hasLeft || cameAfter(a, b, present) || cameAfter(b, a, present);
  if (!mayHavePassed || !a.name || !b.name) return false;
  return nameKey(a.name) !== nameKey(b.name);
}

/** An account that is switched off must still suspend whoever may have been there at the time, under any name. */
function cameAfter(person: Holder, { offSince, firstListed }: Holder, { calendar }: Present): boolean {
  if (offSince === undefined) return false;
  if (person.hireDate) return person.hireDate > calendar.dateOf(offSince);
  // Of one that was off when it was first seen, the times say only which source was connected first.
  return offSince > firstListed && person.firstListed > offSince;
}
