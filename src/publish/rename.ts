import { renameLinks } from "../directory/claims/identity-store.js";
import { renameInOverrides } from "../directory/claims/overrides.js";
import { renameClaims } from "../directory/claims/store.js";
import { renamePersons } from "../directory/persons/person-store.js";
import type { Source } from "../directory/tenants/sources.js";
import type { Renames } from "../engine/claims/holders.js";
import type { ClaimHistory } from "../engine/claims/statements.js";
import type { IdentityLink } from "../engine/identity/identities.js";
import { givenIdOf, isFormerId } from "../engine/verify/claim.js";
import { type PersonKey, personKey } from "../engine/verify/directory.js";
import { renameProviderIds } from "../ingest/runs/provider-ids.js";
import { renameInHolds } from "../quarantine/holds.js";
import type { TenantState } from "../quarantine/tenant-state.js";
import type { Change, Session } from "./plan.js";

/**
 * Gives people their new worker ids in all that is kept by id. Linking the old id to the new would
 * not do: whoever is given the old one next must be someone else.
 */
export async function renameWorkers(
  { tx, tenant }: Session,
  source: Source,
  renames: Renames,
): Promise<void> {
  if (renames.size === 0) return;
  const aliasOf = (workerId: string): PersonKey => personKey(source.name, workerId);
  const aliases = new Map([...renames].map(([from, to]) => [aliasOf(from), aliasOf(to)]));
  await renameClaims(tx, source.id, renames);
  await renamePersons(tx, source.id, renames);
  await renameProviderIds(tx, source.id, renames);
  await renameLinks(tx, tenant.id, aliases);
  await renameInOverrides(tx, tenant.id, aliases);
  await renameInHolds(tx, tenant.id, aliases);
}

/** What renames, and ids that pass to a new person, do to who is who. */
export function withRenames(
  change: Change,
  { entries: { identities } }: TenantState,
  { source, claims, renames }: { source: Source; claims: readonly ClaimHistory[]; renames: Renames },
): Change {
  const aliasOf = (workerId: string): PersonKey => personKey(source.name, workerId);
  const formerHolders = claims.filter(
    ({ workerId, statements }) => isFormerId(workerId) && statements.length > 0,
  );
  if (renames.size + formerHolders.length === 0) return change;

  // Whoever has another id is no longer the person of another source with whom they shared the old one.
  const moved = new Set(
    [...renames].flatMap(([from, to]) => (givenIdOf(from) === givenIdOf(to) ? [] : aliasOf(to))),
  );
  const unshared = identities.links.filter(
    ({ basis, alias, other }) => basis === "id" && (moved.has(alias) || moved.has(other)),
  );
  // A former holder stays that person, and the new one must not be taken for them by the id.
  const holders = new Set(claims.map(({ key }) => key));
  const apart = formerHolders
    .map(
      ({ key, workerId }): IdentityLink => ({
        kind: "distinct",
        alias: aliasOf(givenIdOf(workerId)),
        other: key,
        basis: "id",
      }),
    )
    .filter(({ alias, other }) => holders.has(alias) && !identities.areDistinct(alias, other));

  return {
    ...change,
    renamed: [...moved, ...formerHolders.map(({ key }) => key)],
    links: [...(change.links ?? []), ...apart],
    endedLinks: [...(change.endedLinks ?? []), ...unshared],
  };
}
