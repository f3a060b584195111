// Besides its worker id, a SCIM account has an `id` and an `externalId`. In a shared id space, either may be
// what another source calls that worker.

import { nameKey } from "../../../mappings/managers/names.js";
import { groupBy } from "../../platform/lists.js";
import { namesDisagree } from "../claims/same-person.js";
import { type ClaimHistory, stateAtOrFirst } from "../claims/statements.js";
import { type PersonKey, personKey, sourceOf } from "../verify/directory.js";
import { type Holder, holderOf, type Present } from "./holder.js";
import type { Identities } from "./identities.js";

interface Match {
  account: ClaimHistory;
  worker: ClaimHistory;
}

/**
 * Such an id can equal a stranger's by chance, so it joins only people who are alike besides. The caller
 * joins each pair before it takes the next.
 */
export function* matchScimIds(
  claims: readonly ClaimHistory[],
  identities: Identities,
  present: Present,
): Generator<[account: PersonKey, worker: PersonKey]> {
  const sourcesOf = ({ key }: ClaimHistory): string[] => identities.aliasesOf(key).map(sourceOf);
  const matches = findCandidates(claims, identities, present);
  const byWorker = groupBy(matches, ({ account, worker }) => `${account.source} ${worker.key}`);
  const undisputed = [...byWorker.values()].filter((rivals) => rivals.length === 1).flat();
  for (const { account, worker } of undisputed) {
    const isInOneSourceTwice = sourcesOf(account).some((source) => sourcesOf(worker).includes(source));
    if (isInOneSourceTwice || !areAlike(holderOf(account, present), holderOf(worker, present))) continue;
    yield [account.key, worker.key];
  }
}

/** By their emails, or failing those by their names. */
function areAlike(a: Holder, b: Holder): boolean {
  if (a.email && b.email) return a.email === b.email && !namesDisagree(a, b, { allowNewSurname: true });
  return a.name !== undefined && b.name !== undefined && nameKey(a.name) === nameKey(b.name);
}

function findCandidates(claims: readonly ClaimHistory[], { sources }: Identities, { now }: Present): Match[] {
  const spaceOf = (source: string): string | undefined => sources.get(source)?.idSpace ?? undefined;
  const sourcesBySpace = groupBy([...sources.keys()], spaceOf);
  const shared = claims.filter(({ source }) => spaceOf(source));
  const byKey = new Map(shared.map((claim) => [claim.key, claim]));

  return shared.flatMap((account) => {
    const others =
      sourcesBySpace.get(spaceOf(account.source) as string)?.filter((one) => one !== account.source) ?? [];
    const keys = scimIdsOf(account, now).flatMap((id) => others.map((source) => personKey(source, id)));
    return keys.flatMap((key) => byKey.get(key) ?? []).map((worker) => ({ account, worker }));
  });
}

function scimIdsOf({ statements, workerId }: ClaimHistory, now: number): string[] {
  const [{ userName, externalId, handle } = {}] = stateAtOrFirst(statements, now)?.records ?? [];
  // Only SCIM gives a user name. A file's handle is no id of a worker.
  if (userName === undefined) return [];
  return [...new Set([externalId, handle])].flatMap((id) => (id && id !== workerId ? id : []));
}
