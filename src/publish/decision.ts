import { recordAudit } from "../audit/trail.js";
import { loadLines } from "../claims/lines.js";
import { InputError } from "../errors.js";
import { requireEffect } from "../quarantine/effect.js";
import { type FiledFinding, replaceFindings, requireFinding, saveFindings } from "../quarantine/findings.js";
import { manualClaimsFor, notApplicable, type TreeDecision } from "../quarantine/manual-claims.js";
import { addOverrides, endOverrides, listOverrides, type NewOverride } from "../quarantine/overrides.js";
import { Roll } from "../quarantine/roll.js";
import type { Decision } from "../reports/decision.js";
import { formatId } from "../reports/ids.js";
import type { Report } from "../reports/report.js";
import { type DecisionRun, finishRun, lockRun, type SyncRun } from "../runs/runs.js";
import { type Verdict, verify } from "../verify/verify.js";
import { fileFindings, type Outcome, outcomeOf, standingOutcome } from "./outcome.js";
import { publishVerdict, type Session } from "./publish.js";
import { loadState, type TenantState } from "./state.js";
import { settleSync } from "./sync.js";

/** Carries out a decision and audits it. A preview does all the same, and then undoes it. */
export async function settleDecision(session: Session, run: DecisionRun): Promise<Report> {
  const { tx, tenant } = session;
  const { request } = run;
  await tx.query("savepoint decision");

  let outcome: Outcome;
  if ("withdraw" in request) {
    outcome = await withdrawOverride(session, run, request.withdraw);
    const details = { override: formatId("override", request.withdraw) };
    await recordAudit(tx, run, { action: "withdraw", reason: request.reason, details });
  } else {
    const finding = await requireFinding(tx, tenant.id, request.finding);
    outcome = await decideFinding(session, run, finding, request.decision);
    const { kind, ...choice } = request.decision;
    const details = { finding: formatId("finding", finding.number), code: finding.code, ...choice };
    await recordAudit(tx, run, { action: kind, reason: request.reason, details });
  }

  if (run.dryRun) await tx.query("rollback to savepoint decision");
  const status = run.dryRun ? "dry_run" : "published";
  const report: Report = { status, ...outcome, notes: [] };
  await finishRun(tx, run.id, status, report);
  return report;
}

async function decideFinding(
  session: Session,
  run: DecisionRun,
  finding: FiledFinding,
  decision: Decision,
): Promise<Outcome> {
  const id = formatId("finding", finding.number);
  if (finding.state === "closed") {
    throw new InputError(`${id} is closed: it was decided, or its cause has gone. Nothing was changed.`);
  }
  const isAboutRun = decision.kind === "approve" || decision.kind === "reject";
  if (isAboutRun !== (finding.heldRunId !== null)) throw notApplicable(decision, finding);

  switch (decision.kind) {
    case "approve": {
      const heldRun = (await lockRun(session.tx, finding.heldRunId as number)) as SyncRun;
      const approval = { finding, preview: run.dryRun };
      const { counts, findings, changes } = await settleSync(session, heldRun, { approval });
      return { counts, findings, changes };
    }
    case "reject":
    case "dismiss":
      if (finding.state === "dismissed")
        throw new InputError(`${id} was set aside before. Nothing was changed.`);
      if (finding.heldRunId !== null) await finishRun(session.tx, finding.heldRunId, "rejected");
      await saveFindings(session.tx, run.tenantId, [{ ...finding, state: "dismissed" }]);
      return standingOutcome(session);
    default:
      return overrideSource(session, run, finding, decision);
  }
}

async function overrideSource(
  session: Session,
  run: DecisionRun,
  finding: FiledFinding,
  decision: TreeDecision,
): Promise<Outcome> {
  const { tx, tenant } = session;
  const state = await loadState(tx, tenant);
  const { evidence } = state;
  const roll = new Roll(evidence, await listOverrides(tx, tenant.id));

  async function verifyWith(added: NewOverride[]): Promise<Verdict> {
    await addOverrides(tx, run, added);
    const verdict = verify(evidence, await listOverrides(tx, tenant.id));
    requireEffect(added, verdict, roll);
    return verdict;
  }

  const claims = manualClaimsFor(decision, {
    finding,
    roll,
    evidence,
    linesOf: await loadLines(tx, tenant.id, finding.workers),
  });
  let verdict = await verifyWith(claims);
  const root = claims.find((claim) => claim.kind === "root");
  if (root && decision.kind === "make_root" && decision.attachRest) {
    const rivals = verdict.findings.filter(({ code, sa }) => code === "multiple_roots" && sa === root.value);
    verdict = await verifyWith(
      rivals.flatMap(({ workers }) => workers.map((key) => roll.linkOverride(key, root.worker))),
    );
  }
  return publishDecision(session, run, state, verdict);
}

async function withdrawOverride(session: Session, run: DecisionRun, id: number): Promise<Outcome> {
  const { tx, tenant } = session;
  const inForce = await listOverrides(tx, tenant.id);
  const override = inForce.find((candidate) => candidate.id === id);
  if (!override) {
    throw new InputError(
      `No override ${formatId("override", id)} is in force. \`orgline override list\` lists them.`,
    );
  }
  await endOverrides(tx, run.id, [[override, "withdrawn"]]);
  const state = await loadState(tx, tenant);
  const remaining = inForce.filter((other) => other !== override);
  return publishDecision(session, run, state, verify(state.evidence, remaining));
}

async function publishDecision(
  session: Session,
  run: DecisionRun,
  state: TenantState,
  verdict: Verdict,
): Promise<Outcome> {
  const findings = await fileFindings(session, verdict.findings, verdict.directory);
  await publishVerdict(session, run, state, verdict);
  await replaceFindings(session.tx, run.tenantId, findings);
  return outcomeOf(state.evidence.published, verdict, findings, run.dryRun);
}
