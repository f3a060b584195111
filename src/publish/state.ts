import { loadAccounts } from "../accounts/accounts.js";
import { loadClaimsInForce, loadClaimsWith } from "../claims/store.js";
import type { Transaction } from "../db/database.js";
import { loadManagers } from "../directory/manages.js";
import { loadPeople } from "../directory/people.js";
import { Persons } from "../directory/persons.js";
import { listSources } from "../tenants/sources.js";
import type { LockedTenant } from "../tenants/tenants.js";
import type { Evidence } from "../verify/candidates.js";
import type { Claim, SourcePolicy } from "../verify/claim.js";

/** All that the verifier needs of a tenant, and the ids under which it is stored. */
export interface TenantState {
  evidence: Evidence;
  persons: Persons;
  accountIds: Map<string, number>;
  sourceIds: Map<string, number>;
}

export interface PendingRun {
  sourceId: number;
  claims: Claim[];
  policy: SourcePolicy;
}

/** With a pending run, its claims stand in for those that they would supersede. */
export async function loadState(
  tx: Transaction,
  tenant: LockedTenant,
  pending?: PendingRun,
): Promise<TenantState> {
  const sources = await listSources(tx, tenant.id);
  const sourceIds = new Map(sources.map(({ name, id }) => [name, id]));

  const policies = new Map<string, SourcePolicy>();
  let claims: Claim[] = [];
  for (const source of sources) {
    const isPending = source.id === pending?.sourceId;
    const policy = isPending ? pending.policy : source.policy;
    if (!policy) continue;
    policies.set(source.name, policy);
    claims = claims.concat(
      await (isPending ? loadClaimsWith(tx, source, pending.claims) : loadClaimsInForce(tx, source)),
    );
  }

  const persons = await Persons.load(tx, tenant.id, sourceIds);
  const { branch, accounts, accountIds } = await loadAccounts(tx, tenant.id, persons);
  const people = await loadPeople(tx, tenant.id, persons);
  const managers = await loadManagers(tx, tenant.id, persons);
  const published = { branch, accounts, people, managers };
  return { evidence: { claims, policies, published, today: tenant.today }, persons, accountIds, sourceIds };
}
