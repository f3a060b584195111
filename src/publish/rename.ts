import type { Renames } from "../claims/known.js";
import { renameClaims } from "../claims/store.js";
import { renamePersons } from "../directory/person-store.js";
import { Identities } from "../identity/identities.js";
import { renameLinks } from "../identity/store.js";
import { renameInHolds } from "../quarantine/holds.js";
import { renameInOverrides } from "../quarantine/overrides.js";
import { renameProviderIds } from "../runs/provider-ids.js";
import type { SyncRun } from "../runs/runs.js";
import { type PersonKey, personKey } from "../verify/directory.js";
import type { Change, Session } from "./plan.js";
import type { TenantState } from "./state.js";

/**
 * Gives people their new worker ids in all that is kept by id, and gives their new aliases. Linking the
 * old id to the new would not do: whoever is given the old one next must be someone else.
 */
export async function renameWorkers({ tx }: Session, run: SyncRun, renames: Renames): Promise<PersonKey[]> {
  if (renames.size === 0) return [];
  const aliasOf = (workerId: string): PersonKey => personKey(run.source, workerId);
  const aliases = new Map([...renames].map(([from, to]) => [aliasOf(from), aliasOf(to)]));
  await renameClaims(tx, run.sourceId, renames);
  await renamePersons(tx, run.sourceId, renames);
  await renameProviderIds(tx, run.sourceId, renames);
  await renameLinks(tx, run.tenantId, aliases);
  await renameInOverrides(tx, run.tenantId, aliases);
  await renameInHolds(tx, run.tenantId, aliases);
  return [...aliases.values()];
}

/** The renamed are no longer the people of other sources with whom they shared the old id. */
export function withRenamed(state: TenantState, change: Change, renamed: PersonKey[]): Change {
  if (renamed.length === 0) return change;
  const aliases = new Set(renamed);
  const { links, sources } = state.entries.identities;
  const lasting = links.filter(
    ({ basis, alias, other }) => basis !== "id" || !(aliases.has(alias) || aliases.has(other)),
  );
  return { ...change, renamed, entries: { ...change.entries, identities: new Identities(lasting, sources) } };
}
