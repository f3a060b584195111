import { groupBy } from "../../platform/lists.js";
import { DAWN, FOREVER } from "../../platform/time/instant.js";
import { namesDisagree } from "../claims/same-person.js";
import type { ClaimHistory } from "../claims/statements.js";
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
    // A record with no name must not join two people whose names disagree.
    const recordsOf = ({ key }: Holder): Holder[] =>
      unique.filter((holder) => identities.personOf(holder.key) === identities.personOf(key));
    for (const [index, one] of unique.entries()) {
      for (const other of unique.slice(index + 1)) {
        if (identities.personOf(one.key) === identities.personOf(other.key)) continue;
        const disagree = recordsOf(one).some((a) =>
          recordsOf(other).some((b) => areTwoPeople(a, b, present)),
        );
        if (!disagree && !wouldClash(one.key, other.key)) link(one.key, other.key, "email");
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

/** Another surname is the same person's where the ids are equal too, or where joining can only suspend them. */
function areTwoPeople(a: Holder, b: Holder, present: Present): boolean {
  const mayHavePassed = a.hasLeft || b.hasLeft || cameAfter(a, b, present) || cameAfter(b, a, present);
  const isOff = a.offSince !== undefined || b.offSince !== undefined;
  const allowNewSurname = !mayHavePassed && (isOff || workerIdOf(a.key) === workerIdOf(b.key));
  return namesDisagree(a, b, { allowNewSurname });
}

/** Whether a person arrived after an account was switched off, so that it cannot have been theirs. */
function cameAfter(person: Holder, { offSince, firstListed }: Holder, { calendar }: Present): boolean {
  if (offSince === undefined) return false;
  if (person.hireDate) return person.hireDate > calendar.dateOf(offSince);
  // Of one that was off when it was first seen, the times say only which source was connected first.
  return offSince > firstListed && person.firstListed > offSince;
}
