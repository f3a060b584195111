import {
  type Database,
  inTransaction,
  type Queryable,
  selectAll,
  selectOne,
} from "../../platform/db/database.js";
import { NotFoundError } from "../../platform/errors.js";
import { listSome } from "../../platform/wording.js";
import { createAccounts, SA_ROOT } from "../accounts/create.js";
import { createPlaceholder } from "../persons/person-store.js";
import { DEFAULT_TENANT, requireName } from "./names.js";
import { createBuiltInSources } from "./sources.js";

export interface Tenant {
  id: number;
  name: string;
  timeZone: string;
}

const SELECT_TENANT = 'select id, name, time_zone as "timeZone" from tenants';

export function listTenants(db: Queryable): Promise<Tenant[]> {
  return selectAll<Tenant>(db, `${SELECT_TENANT} order by name`);
}

async function findTenant(db: Queryable, name: string): Promise<Tenant | undefined> {
  return (await selectAll<Tenant>(db, `${SELECT_TENANT} where name = $1`, [name]))[0];
}

/** For commands that do not create tenants. The default one is always there to be read. */
export async function requireTenant(database: Database, name: string): Promise<Tenant> {
  const tenant =
    name === DEFAULT_TENANT ? await ensureTenant(database, name) : await findTenant(database, name);
  if (tenant) return tenant;
  const tenants = await listTenants(database);
  const known = tenants.length > 0 ? ` Known tenants: ${listSome(tenants, (other) => other.name, 10)}.` : "";
  throw new NotFoundError(`There is no tenant "${name}"; its first sync creates it.${known}`);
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
    const stamp = {
      tenantId: created.id,
      runId: null,
      capturedAt: now,
      recordedAt: now,
      validFrom: "-infinity",
    } as const;
    await createAccounts(tx, { names: [name], parentId: SA_ROOT }, stamp);
    await createBuiltInSources(tx, created.id);
    await createPlaceholder(tx, created.id);
  });
  return ensureTenant(database, name);
}

export function getTenant(db: Queryable, id: number): Promise<Tenant> {
  return selectOne<Tenant>(db, `${SELECT_TENANT} where id = $1`, [id]);
}
