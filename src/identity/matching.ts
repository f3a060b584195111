import type { ClaimHistory } from "../claims/statements.js";
import { groupBy } from "../lists.js";
import { isStandIn } from "../verify/claim.js";
import { type PersonKey, sourceOf, workerIdOf } from "../verify/directory.js";
import { nameKey } from "../verify/look-alikes.js";
import { isLogin } from "../verify/precedence.js";
import { type Holder, holderOf, isOutOfUse, type Present } from "./holder.js";
import { Identities, type IdentityLink } from "./identities.js";
import { joinLogins } from "./logins.js";
import { matchScimIds } from "./scim-ids.js";

/** The aliases that are newly found to be one person: by a shared id space, then by email. Log-ins follow. */
export function findMatches(
  claims: readonly ClaimHistory[],
  known: Identities,
  present: Present,
): IdentityLink[] {
  const { sources } = known;
  if (sources.size < 2) return [];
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
        if (!isSuccessor(one, other) && !wouldClash(one.key, other.key)) link(one.key, other.key, "email");
      }
    }
  }
  return found.concat(joinLogins(named, identities, present));
}

/** An address passes to someone new, so a present holder outranks one who is switched off, and both a leaver. */
function soleHolder(inOneSource: Holder[]): Holder[] {
  const inUse = inOneSource.filter((holder) => !isOutOfUse(holder));
  const staying = inOneSource.filter(({ hasLeft }) => !hasLeft);
  const holders = [inUse, staying].find((some) => some.length > 0) ?? inOneSource;
  return holders.length === 1 ? holders : [];
}

/** A leaver's account that lingers elsewhere is theirs, unless it plainly bears another name. */
function isSuccessor(a: Holder, b: Holder): boolean {
  const mayHavePassed = a.hasLeft || b.hasLeft || cameAfter(a, b) || cameAfter(b, a);
  if (!mayHavePassed || !a.name || !b.name) return false;
  return nameKey(a.name) !== nameKey(b.name);
}

/** An account that is switched off must still suspend whoever was there at the time, under any name. */
function cameAfter({ firstListed }: Holder, { offSince }: Holder): boolean {
  return offSince !== undefined && firstListed > offSince;
}
