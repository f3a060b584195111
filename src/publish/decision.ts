import { withoutSecrets } from "../config/secrets.js";
import { InputError } from "../errors.js";
import { type FiledFinding, requireFinding, saveFindings } from "../quarantine/findings.js";
import { notApplicable } from "../quarantine/manual-claims.js";
import type { Decision, Request } from "../reports/decision.js";
import { formatId } from "../reports/ids.js";
import type { Report } from "../reports/report.js";
import { type AuditEntry, recordAudit } from "../runs/audit-trail.js";
import { type DecisionRun, finishRun, lockRun, type SyncRun } from "../runs/runs.js";
import { configureSource, configureTenant } from "./configure.js";
import { rejectRun } from "./hold.js";
import { mergePeople, tellApart } from "./identify.js";
import { type Outcome, standingOutcome } from "./outcome.js";
import { overrideFinding, overrideValue, withdrawOverride } from "./override.js";
import type { Session } from "./plan.js";
import { removeSource } from "./remove-source.js";
import { pauseSource, resumeSource } from "./switch-source.js";
import { settleSync } from "./sync.js";

interface Done extends Pick<AuditEntry, "action" | "details"> {
  outcome: Outcome;
}

/** Carries out a decision and audits it. A preview does all the same, and then undoes it. */
export async function settleDecision(session: Session, run: DecisionRun): Promise<Report> {
  const { tx } = session;
  const { reason, effective, ...request } = run.request;
  await tx.query("savepoint decision");

  const { action, details, outcome } = await carryOut(session, run, request);
  await recordAudit(tx, run, { action, reason, details: { ...details, effective } });

  if (run.dryRun) await tx.query("rollback to savepoint decision");
  const status = run.dryRun ? "dry_run" : "published";
  const report: Report = { status, ...outcome };
  await finishRun(tx, run.id, status, report);
  return report;
}

async function carryOut(session: Session, run: DecisionRun, request: Request): Promise<Done> {
  if ("withdraw" in request) {
    const details = { override: formatId("override", request.withdraw) };
    return { action: "withdraw", details, outcome: await withdrawOverride(session, run, request.withdraw) };
  }
  if ("merge" in request) {
    return {
      action: "merge",
      details: { workers: request.merge },
      outcome: await mergePeople(session, run, request.merge),
    };
  }
  if ("distinct" in request) {
    const details = { workers: request.distinct };
    return { action: "distinct", details, outcome: await tellApart(session, run, request.distinct) };
  }
  if ("field" in request) {
    const { onlyIfLeft, ...details } = request;
    return {
      action: onlyIfLeft ? "resurrect" : "set",
      details,
      outcome: await overrideValue(session, run, request),
    };
  }
  if ("settings" in request) {
    return {
      action: "settings",
      details: request.settings,
      outcome: await configureTenant(session, run, request.settings),
    };
  }
  if ("config" in request) {
    const { source, config } = request;
    return {
      action: "source",
      details: { source, ...withoutSecrets(config) },
      outcome: await configureSource(session, run, source, config),
    };
  }
  if ("pause" in request) {
    const outcome = await pauseSource(session, run, request.pause);
    return { action: "pause_source", details: { source: request.pause }, outcome };
  }
  if ("resume" in request) {
    const outcome = await resumeSource(session, run, request.resume);
    return { action: "resume_source", details: { source: request.resume }, outcome };
  }
  if ("remove" in request) {
    const details = { source: request.remove, withdrawPeople: request.withdrawPeople };
    return { action: "remove_source", details, outcome: await removeSource(session, run, request) };
  }

  const finding = await requireFinding(session.tx, run.tenantId, request.finding);
  const { kind, ...choice } = request.decision;
  const details = { finding: formatId("finding", finding.number), code: finding.code, ...choice };
  return { action: kind, details, outcome: await decideFinding(session, run, finding, request.decision) };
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
      const { counts, findings, changes, notes } = await settleSync(session, heldRun, { approval });
      return { counts, findings, changes, notes };
    }
    case "reject":
    case "dismiss":
      if (finding.state === "dismissed")
        throw new InputError(`${id} was set aside before. Nothing was changed.`);
      if (finding.heldRunId !== null) await rejectRun(session, finding.heldRunId);
      await saveFindings(session.tx, run.tenantId, [{ ...finding, state: "dismissed" }]);
      return standingOutcome(session);
    case "merge":
    case "distinct":
      if (finding.code !== "possible_duplicate") throw notApplicable(decision, finding);
      return (decision.kind === "merge" ? mergePeople : tellApart)(session, run, finding.workers);
    default:
      return overrideFinding(session, run, finding, decision);
  }
}
