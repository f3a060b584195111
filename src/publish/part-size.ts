import { largestPart } from "../parts/limits.js";
import { catchUpTerms } from "../parts/term-index.js";
import { isFeed, listSources } from "../tenants/sources.js";
import type { Session } from "./plan.js";

/** How many aliases a part may have. It builds on the last verdict, and is 0 if there is none that stands. */
export function sizeOfPart({ tenant: { tally, verdictStands } }: Session, changes: number): number {
  return verdictStands && tally?.withAccess ? largestPart(tally.published, changes) : 0;
}

/** Brings the index by which parts are found up to date. Call it before a savepoint, so that the work is kept. */
export async function prepareParts({ tx, tenant }: Session): Promise<void> {
  for (const source of (await listSources(tx, tenant.id)).filter(isFeed)) {
    await catchUpTerms(tx, tenant.id, { source, calendar: tenant.calendar });
  }
}
