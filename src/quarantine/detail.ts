import { type AuditEntry, listDecisionsOn } from "../directory/audit-trail.js";
import type { Tenant } from "../directory/tenants/tenants.js";
import { aliasesIn } from "../engine/verify/finding.js";
import type { Queryable } from "../platform/db/database.js";
import { type FindingState, requireFinding } from "./findings.js";
import { type ReportedFinding, reportFinding } from "./reports/findings.js";
import { readSourceRows, type SourceRow } from "./rows.js";

export interface FindingDetail extends ReportedFinding {
  state: FindingState;
  rows: SourceRow[];
  decisions: AuditEntry[];
}

/** A finding in any state, with the rows that it is about and the decisions taken on it. */
export async function readFindingDetail(
  db: Queryable,
  tenant: Pick<Tenant, "id" | "timeZone">,
  number: number,
): Promise<FindingDetail> {
  const finding = await requireFinding(db, tenant.id, number);
  const reported = reportFinding(finding);
  const rows = await readSourceRows(db, tenant, aliasesIn(finding), { at: finding.periods?.[0]?.from });
  const decisions = await listDecisionsOn(db, tenant.id, reported.id);
  return { ...reported, state: finding.state, rows: rows.map(({ alias, digest, ...row }) => row), decisions };
}
