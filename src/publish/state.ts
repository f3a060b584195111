import { loadAccounts, type StoredAccount } from "../accounts/accounts.js";
import type { StoredClaim } from "../claims/changes.js";
import { loadClaimsInForce } from "../claims/store.js";
import type { Queryable } from "../db/database.js";
import { Persons } from "../directory/persons.js";
import { Ledger, type LedgerEntries } from "../history/ledger.js";
import { Identities } from "../identity/identities.js";
import { loadIdentityLinks } from "../identity/store.js";
import { loadOverrides } from "../quarantine/overrides.js";
import { loadSettings, type TenantSettings } from "../tenants/settings.js";
import { listSources, type Source, traitsOf } from "../tenants/sources.js";
import { Calendar } from "../time/calendar.js";

/** A tenant as it is stored, less its history. */
export interface TenantState {
  settings: TenantSettings;
  sources: Source[];
  entries: LedgerEntries;
  persons: Persons;
  accounts: StoredAccount[];
}

export async function loadState(db: Queryable, tenantId: number): Promise<TenantState> {
  const settings = await loadSettings(db, tenantId);
  const calendar = new Calendar(settings.timeZone);
  const sources = await listSources(db, tenantId);
  let claims: StoredClaim[] = [];
  for (const source of sources.filter(({ lastRunId }) => lastRunId !== null)) {
    claims = claims.concat(await loadClaimsInForce(db, { source, calendar }));
  }

  const identities = new Identities(await loadIdentityLinks(db, tenantId), traitsOf(sources));
  const overrides = await loadOverrides(db, tenantId);
  return {
    settings,
    sources,
    entries: {
      claims,
      overrides,
      identities,
      policies: policiesOf(sources),
      rules: settings.rules,
      calendar,
    },
    persons: await Persons.load(db, tenantId, sourceIdsOf(sources), identities),
    accounts: await loadAccounts(db, tenantId),
  };
}

export function ledgerOf({ entries }: TenantState): Ledger {
  return new Ledger(entries);
}

export function policiesOf(sources: readonly Source[]): LedgerEntries["policies"] {
  return new Map(
    sources.filter(({ policies }) => policies.length > 0).map(({ name, policies }) => [name, policies]),
  );
}

export function sourceIdsOf(sources: readonly Source[]): Map<string, number> {
  return new Map(sources.map(({ name, id }) => [name, id]));
}
