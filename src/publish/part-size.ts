import { lockErasures } from "../directory/persons/erasure-marks.js";
import { isFeed, listSources } from "../directory/tenants/sources.js";
import type { Tenant } from "../directory/tenants/tenants.js";
import { getTenant } from "../directory/tenants/tenants.js";
import { readSize } from "../ingest/runs/size.js";
import type { Database } from "../platform/db/database.js";
import { inTransaction } from "../platform/db/database.js";
import { Calendar } from "../platform/time/calendar.js";
import { largestPart } from "./parts/limits.js";
import { catchUpTerms } from "./parts/term-index.js";
import type { Session } from "./plan.js";

/** How many aliases a part may have. It builds on the last verdict, and is 0 if there is none that stands. */
export function sizeOfPart({ tenant: { tally, verdictStands } }: Session, changes: number): number {
  return verdictStands && tally ? largestPart(tally.published, changes) : 0;
}

/** Brings the index by which parts are found up to date. Call it before a savepoint, so that the work is kept. */
export async function prepareParts({ tx, tenant }: Pick<Session, "tx"> & { tenant: Tenant }): Promise<void> {
  const calendar = new Calendar(tenant.timeZone);
  for (const source of (await listSources(tx, tenant.id)).filter(isFeed)) {
    await catchUpTerms(tx, tenant.id, { source, calendar });
  }
}

/** The same after a load, so that the next small change need not. It takes no lock on the tenant. */
export async function indexForParts(database: Database, tenantId: number): Promise<void> {
  if (largestPart((await readSize(database, { tenantId })).people, 1) === 0) return;
  await inTransaction(database, async (tx) => {
    await lockErasures(tx, tenantId, "shared");
    await prepareParts({ tx, tenant: await getTenant(tx, tenantId) });
  });
}
