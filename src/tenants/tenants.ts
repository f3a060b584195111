import { createAccounts, SA_ROOT } from "../accounts/create.js";
import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectOne,
  type Transaction,
} from "../db/database.js";
import { createPlaceholder } from "../directory/persons.js";
import type { Stamp } from "../directory/versions.js";
import { InputError } from "../errors.js";
import type { Tally } from "../verify/tally.js";
import type { Verdict } from "../verify/verify.js";
import { listSome } from "../verify/wording.js";
import { DEFAULT_TENANT, requireName } from "./names.js";
import { createBuiltInSources } from "./sources.js";

export interface Tenant {
  id: number;
  name: string;
}

/** A tenant that this transaction alone may change. */
export interface LockedTenant extends Tenant {
  /** Read after the lock was taken, so each publication is recorded after the one before. */
  now: Date;
  today: string;
  changedFrom: Date | null;
  /** The last verdict's counts. */
  tally: Tally | null;
  /** No date has come since that could change the last verdict. */
  verdictStands: boolean;
}

export function listTenants(db: Queryable): Promise<Tenant[]> {
  return selectAll<Tenant>(db, "select id, name from tenants order by name");
}

async function findTenant(db: Queryable, name: string): Promise<Tenant | undefined> {
  return (await selectAll<Tenant>(db, "select id, name from tenants where name = $1", [name]))[0];
}

/** For commands that do not create tenants. The default one is always there to be read. */
export async function requireTenant(database: Database, name: string): Promise<Tenant> {
  const tenant =
    name === DEFAULT_TENANT ? await ensureTenant(database, name) : await findTenant(database, name);
  if (tenant) return tenant;
  const tenants = await listTenants(database);
  const known = tenants.length > 0 ? ` Known tenants: ${listSome(tenants, (other) => other.name, 10)}.` : "";
  throw new InputError(`There is no tenant "${name}"; its first sync creates it.${known}`);
}

/** Creates the tenant if need be, with a branch SA of the same name. */
export async function ensureTenant(database: Database, name: string): Promise<Tenant> {
  const existing = await findTenant(database, requireName("tenant", name));
  if (existing) return existing;

  await inTransaction(database, async (tx) => {
    const [created] = await selectAll<{ id: number; now: Date }>(
      tx,
      `insert into tenants (name) values ($1)
       on conflict do nothing
       returning id, clock_timestamp() as now`,
      [name],
    );
    if (!created) return;
    const { now } = created;
    const stamp: Stamp = {
      tenantId: created.id,
      runId: null,
      capturedAt: now,
      validFrom: "-infinity",
      recordedAt: now,
    };
    await createAccounts(tx, { names: [name], parentId: SA_ROOT }, stamp);
    await createBuiltInSources(tx, created.id);
    await createPlaceholder(tx, created.id);
  });
  return ensureTenant(database, name);
}

/** Waits for the tenant's other writers. Until the transaction ends, dates are in the tenant's zone. */
export async function lockTenant(tx: Transaction, id: number): Promise<LockedTenant> {
  await tx.query(
    "select set_config('timezone', time_zone, true) from tenants where id = $1 for no key update",
    [id],
  );
  return selectOne<LockedTenant>(
    tx,
    `select id, name, now, now::date as today, changed_from as "changedFrom",
            tally, tally is not null and now::date < coalesce(tally_expires_on, 'infinity') as "verdictStands"
     from tenants, clock_timestamp() as now
     where id = $1`,
    [id],
  );
}

/** The date of a moment in the zone of the tenant that the transaction has locked. */
export async function dateOf(tx: Transaction, moment: Date): Promise<string> {
  return (await selectOne<{ date: string }>(tx, "select $1::timestamptz::date as date", [moment])).date;
}

export async function noteVerdict(
  tx: Transaction,
  tenantId: number,
  verdict: Verdict,
  changedFrom: Date | null,
): Promise<void> {
  await tx.query(
    `update tenants
     set tally = $2, tally_expires_on = $3, changed_from = coalesce($4, changed_from)
     where id = $1`,
    [tenantId, verdict.tally, verdict.expiresOn, changedFrom],
  );
}
