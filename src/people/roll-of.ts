import type { StoredClaim } from "../claims/changes.js";
import { loadClaimsKnownAt } from "../claims/store.js";
import { Ledger } from "../history/ledger.js";
import { loadOverrides } from "../quarantine/overrides.js";
import { Roll } from "../quarantine/roll.js";
import { policiesOf } from "../tenants/sources.js";
import { through } from "../time/instant.js";
import { type PersonKey, workerIdsIn } from "../verify/directory.js";
import { loadPersons, type Viewpoint } from "./viewpoint.js";

/** What is claimed of just these people. `branch` is the SA of those whose rows name none. */
export async function loadRoll(view: Viewpoint, keys: readonly PersonKey[], branch = ""): Promise<Roll> {
  const { tx, tenantId, sources, calendar, valid, recorded } = view;
  const { identities } = await loadPersons(view, keys);
  const aliases = [...new Set(keys.flatMap((key) => identities.aliasesOf(key)))];

  let claims: StoredClaim[] = [];
  for (const source of sources) {
    const workerIds = workerIdsIn(source.name, aliases);
    if (workerIds.length === 0) continue;
    claims = claims.concat(await loadClaimsKnownAt(tx, { source, calendar }, workerIds, recorded));
  }
  const overrides = await loadOverrides(tx, tenantId, recorded, { of: aliases });
  const { rules } = view.setup;
  const ledger = new Ledger({
    claims,
    overrides,
    identities,
    policies: policiesOf(sources),
    rules,
    calendar,
  });
  return new Roll(ledger, branch, through(valid));
}
