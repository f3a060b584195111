import type { ExportedMember } from "../../src/directory/people/members.js";
import type { ReportedFinding } from "../../src/quarantine/reports/findings.js";
import { DEPUTY, RECRUITER } from "./roster.js";
import { requestRun, type Write, type Writing } from "./write.js";

export const DECISION_WRITES: Write[] = [
  { kind: "metric", send: addToMetric },
  { kind: "reassignment", send: reassign },
  { kind: "quarantine decision", suits: ({ ledger }) => ledger.held.size > 0, send: resolveFinding },
];

/** A repeat would show in the total. */
async function addToMetric(writing: Writing): Promise<boolean> {
  await decide(writing, "operations/record-metrics", {
    metrics: [{ name: "sales", value: 1, worker: DEPUTY }],
  });
  writing.tenant.ledger.metricTotal += 1;
  return true;
}

/** Moves someone whom a webhook has brought, and of whom no feed will speak again. */
async function reassign(writing: Writing): Promise<boolean> {
  const { ledger, adminToken } = writing.tenant;
  const { items } = await writing.client.read<{ items: ExportedMember[] }>(adminToken, "people?limit=1000");
  const worker = items
    .map(({ workerId }) => workerId)
    .find((id) => id.startsWith("W") && ledger.members.get(id)?.manager === RECRUITER);
  if (!worker) return false;
  await decide(writing, "operations/reassign-member", { worker, manager: DEPUTY });
  ledger.expect({ id: worker, manager: DEPUTY });
  return true;
}

async function resolveFinding(writing: Writing): Promise<boolean> {
  const { ledger, adminToken } = writing.tenant;
  const { items } = await writing.client.read<{ items: ReportedFinding[] }>(adminToken, "quarantine");
  for (const { id, code, workers } of items) {
    const [worker = ""] = workers;
    if (code !== "manager_not_found" || !ledger.held.has(worker)) continue;
    await decide(writing, `quarantine/${id}/resolve`, { decision: { kind: "manager", manager: DEPUTY } });
    ledger.held.delete(worker);
    ledger.expect({ id: worker, manager: DEPUTY });
    return true;
  }
  return false;
}

async function decide(writing: Writing, path: string, fields: object): Promise<void> {
  const { ledger } = writing.tenant;
  const reason = ledger.nextId("Ticket ");
  await requestRun(writing, { path, headers: { "idempotency-key": reason }, body: { ...fields, reason } });
  ledger.reasons.push(reason);
}
