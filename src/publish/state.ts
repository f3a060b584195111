import { loadAccounts, type StoredAccount } from "../accounts/accounts.js";
import type { StoredClaim } from "../claims/changes.js";
import { loadClaimsInForce } from "../claims/store.js";
import type { Queryable } from "../db/database.js";
import { Persons } from "../directory/persons.js";
import { Ledger, type LedgerEntries } from "../history/ledger.js";
import { Identities, type IdentityLink } from "../identity/identities.js";
import { loadIdentityLinks } from "../identity/store.js";
import { loadOverrides } from "../quarantine/overrides.js";
import { loadRoleSchedule } from "../roles/settings.js";
import { loadSettings, type TenantSettings } from "../tenants/settings.js";
import { listSources, policiesOf, type Source, traitsOf } from "../tenants/sources.js";
import { Calendar } from "../time/calendar.js";
import type { Schedule } from "../time/schedule.js";
import type { RoleRules } from "../verify/roles.js";

/** What is stored of a tenant that does not grow with its people. */
export interface Setup {
  tenantId: number;
  settings: TenantSettings;
  calendar: Calendar;
  sources: Source[];
  roleRules: Schedule<RoleRules>;
  accounts: StoredAccount[];
}

/** A tenant as it is stored, less its history. */
export interface TenantState extends Pick<Setup, "settings" | "sources" | "accounts"> {
  entries: LedgerEntries;
  persons: Persons;
  /** Only if it is a part of the tenant: the UUIDs of its people. */
  partIds?: string[];
}

export async function loadSetup(db: Queryable, tenantId: number): Promise<Setup> {
  const settings = await loadSettings(db, tenantId);
  return {
    tenantId,
    settings,
    calendar: new Calendar(settings.timeZone),
    sources: await listSources(db, tenantId),
    roleRules: await loadRoleSchedule(db, tenantId),
    accounts: await loadAccounts(db, tenantId),
  };
}

export async function loadState(db: Queryable, tenantId: number): Promise<TenantState> {
  const setup = await loadSetup(db, tenantId);
  const { sources, calendar } = setup;
  let claims: StoredClaim[] = [];
  for (const source of sources.filter(({ lastRunId }) => lastRunId !== null)) {
    claims = claims.concat(await loadClaimsInForce(db, { source, calendar }));
  }
  const overrides = await loadOverrides(db, tenantId);
  const entries = entriesOf(setup, { claims, overrides }, await loadIdentityLinks(db, tenantId));
  const persons = await Persons.load(db, tenantId, sourceIdsOf(sources), entries.identities);
  return { ...setup, entries, persons };
}

export function entriesOf(
  setup: Setup,
  own: Pick<LedgerEntries, "claims" | "overrides">,
  links: IdentityLink[],
): LedgerEntries {
  const { settings, calendar, sources, roleRules } = setup;
  const identities = new Identities(links, traitsOf(sources));
  return { ...own, identities, policies: policiesOf(sources), rules: settings.rules, roleRules, calendar };
}

export function ledgerOf({ entries }: TenantState): Ledger {
  return new Ledger(entries);
}

export function sourceIdsOf(sources: readonly Source[]): Map<string, number> {
  return new Map(sources.map(({ name, id }) => [name, id]));
}
