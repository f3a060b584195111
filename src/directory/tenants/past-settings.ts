import type { SourceTraits } from "../../engine/verify/precedence.js";
import { type Queryable, selectAll, type Transaction } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";
import { loadSettings, type TenantSettings } from "./settings.js";
import { listSources, traitsOf } from "./sources.js";

/** What a tenant's claims are read by. */
export interface Setup extends Pick<TenantSettings, "timeZone" | "rules"> {
  sources: Map<string, SourceTraits>;
}

async function loadSetup(db: Queryable, tenantId: number): Promise<Setup> {
  const { timeZone, rules } = await loadSettings(db, tenantId);
  return { timeZone, rules, sources: traitsOf(await listSources(db, tenantId)) };
}

/** Call it before changing the settings or a source. */
export async function keepPastSetup(tx: Transaction, tenantId: number, recordedAt: Date): Promise<void> {
  const { timeZone, rules, sources } = await loadSetup(tx, tenantId);
  await tx.query(
    `insert into superseded_settings (tenant_id, recorded_to, time_zone, rules, sources)
     values ($1, $2, $3, $4, $5)`,
    [tenantId, recordedAt, timeZone, JSON.stringify(rules), JSON.stringify([...sources])],
  );
}

export async function loadSetupKnownAt(db: Queryable, tenantId: number, knownAt: Instant): Promise<Setup> {
  const [then] = await selectAll<Omit<Setup, "sources"> & { sources: [string, SourceTraits][] }>(
    db,
    `select time_zone as "timeZone", rules, sources
     from superseded_settings
     where tenant_id = $1 and recorded_to > $2
     order by recorded_to
     limit 1`,
    [tenantId, timestampOf(knownAt)],
  );
  return then ? { ...then, sources: new Map(then.sources) } : loadSetup(db, tenantId);
}
