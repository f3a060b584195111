import type { FindingCode } from "../engine/verify/finding.js";
import type { Transaction } from "../platform/db/database.js";

/** What people who arrive before their manager, or before their link to one, give rise to. */
const MENDED_BY_ARRIVALS: FindingCode[] = ["manager_not_found", "multiple_roots", "no_root"];

/**
 * Call it in the transaction of a run of pushes. Such findings that the run has opened are listed once
 * pushes have paused, or at the latest after a quarter of an hour. They hold people from the start.
 */
export async function grantGrace(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query(
    `update findings
     set listed_from = least(clock_timestamp() + interval '10 seconds', opened_at + interval '15 minutes')
     where tenant_id = $1 and state = 'open' and code = any ($2)
       and (opened_at >= now() or listed_from > now())`,
    [tenantId, MENDED_BY_ARRIVALS],
  );
}
