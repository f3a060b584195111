import { loadAccounts, type StoredAccount } from "../directory/accounts/accounts.js";
import { loadIdentityLinks } from "../directory/claims/identity-store.js";
import { loadOverrides } from "../directory/claims/overrides.js";
import { loadClaimsInForce } from "../directory/claims/store.js";
import { Persons } from "../directory/persons/persons.js";
import { loadRoleSchedule } from "../directory/roles/settings.js";
import { loadSettings, type TenantSettings } from "../directory/tenants/settings.js";
import { listSources, policiesOf, type Source, traitsOf } from "../directory/tenants/sources.js";
import type { StoredClaim } from "../engine/claims/changes.js";
import { ClaimSet, type ClaimSetEntries } from "../engine/history/claim-set.js";
import { Identities, type IdentityLink } from "../engine/identity/identities.js";
import type { RoleRules } from "../engine/verify/roles.js";
import type { Queryable } from "../platform/db/database.js";
import { Calendar } from "../platform/time/calendar.js";
import type { Schedule } from "../platform/time/schedule.js";
import type { FiledFinding } from "./findings.js";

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
  entries: ClaimSetEntries;
  persons: Persons;
  /** Unless it has everyone: the UUIDs of its people, and the open and dismissed findings that they can change. */
  affected?: { ids: string[]; findings: FiledFinding[] };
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
  own: Pick<ClaimSetEntries, "claims" | "overrides">,
  links: IdentityLink[],
): ClaimSetEntries {
  const { settings, calendar, sources, roleRules } = setup;
  const identities = new Identities(links, traitsOf(sources));
  return { ...own, identities, policies: policiesOf(sources), rules: settings.rules, roleRules, calendar };
}

export function claimSetOf({ entries }: TenantState): ClaimSet {
  return new ClaimSet(entries);
}

export function sourceIdsOf(sources: readonly Source[]): Map<string, number> {
  return new Map(sources.map(({ name, id }) => [name, id]));
}
