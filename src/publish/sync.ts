import { isDeepStrictEqual } from "node:util";
import { recordAudit } from "../audit/trail.js";
import { pruneLines } from "../claims/lines.js";
import { loadStagedClaims, supersedeClaims } from "../claims/store.js";
import { whileComputing } from "../db/database.js";
import { InputError } from "../errors.js";
import {
  closeFindingsOfRuns,
  type FiledFinding,
  replaceFindings,
  saveFindings,
} from "../quarantine/findings.js";
import { listOverrides } from "../quarantine/overrides.js";
import { reportFinding } from "../reports/findings.js";
import { formatId } from "../reports/ids.js";
import type { Report } from "../reports/report.js";
import { type StagedRun, stageRun } from "../runs/normalize.js";
import { finishRun, type RunStatus, type SyncRun, supersedeHeldRuns } from "../runs/runs.js";
import { getSource, noteSourceRun, type Source } from "../tenants/sources.js";
import { findChurnSpike } from "../verify/churn.js";
import type { Claim } from "../verify/claim.js";
import type { Finding } from "../verify/finding.js";
import { verify } from "../verify/verify.js";
import { requireUsableEffectiveDate } from "./effective-date.js";
import { fileFindings, type Outcome, outcomeOf, relocateFindings, standingOutcome } from "./outcome.js";
import { publishVerdict, type Session } from "./publish.js";
import { loadState } from "./state.js";

interface Result extends Outcome {
  status: Exclude<RunStatus, "received" | "failed">;
  note?: string;
}

/** An operator's leave to publish a held run, for the leavers that the finding names. */
export interface Approval {
  finding: Finding;
  preview: boolean;
}

interface SyncExtras {
  approval?: Approval;
  /** The run's staged claims, where they are still in memory. */
  claims?: Claim[];
}

/** Verifies a sync on the tenant's present state, and publishes, holds or only reports it. */
export async function settleSync(session: Session, run: SyncRun, extras: SyncExtras): Promise<Report> {
  const { tx } = session;
  const { approval } = extras;
  const source = await getSource(tx, run.tenantId, run.source);
  const staged = await stageOnPresentState(session, run, source, extras);
  const { staging } = staged;
  if (!approval) await requireUsableEffectiveDate(session, run, staged);

  const { status, note, ...outcome } = await judge(session, run, source, staged, approval);
  if (status === "published") await bringIntoForce(session, run, source, staged);
  const isLatestComplete = run.kind === "full" && !run.dryRun && !staging.outdated;
  const closed = await closeFindingsOfRuns(
    tx,
    run.tenantId,
    isLatestComplete ? await supersedeHeldRuns(tx, run) : [],
  );

  const report: Report = {
    status: status === "rejected" ? "held" : status === "superseded" ? "published" : status,
    runId: formatId("run", run.id),
    rows: staging.rows,
    ...outcome,
    findings: outcome.findings.filter(({ id }) => !closed.includes(id)),
    layout: staging.layout,
    notes: note ? [note] : [],
  };
  await finishRun(tx, run.id, status, report);
  if (!run.dryRun && !approval) await auditSync(session, run, status);
  await pruneLines(tx, run.sourceId);
  return report;
}

/** Claims were staged as differences, so they are staged again if the source has published since. */
async function stageOnPresentState(
  { tx, onProgress }: Session,
  run: SyncRun,
  source: Source,
  { approval, claims }: SyncExtras,
): Promise<StagedRun> {
  const { staging } = run;
  if (approval || staging?.basedOn !== source.lastRunId) return stageRun(tx, run, onProgress);
  return { staging, claims: claims ?? (await loadStagedClaims(tx, source, run.id)) };
}

async function auditSync({ tx }: Session, run: SyncRun, status: RunStatus): Promise<void> {
  const details = { run: formatId("run", run.id), source: run.source, status };
  await recordAudit(tx, run, { action: run.replayOf ? "replay" : "sync", reason: null, details });
}

async function judge(
  session: Session,
  run: SyncRun,
  source: Source,
  { staging, claims }: StagedRun,
  approval: Approval | undefined,
): Promise<Result> {
  const { tx, tenant, onProgress } = session;
  if (staging.outdated) {
    const note = "A newer complete file has been published since this one was captured, so nothing changed.";
    return { status: run.dryRun ? "dry_run" : "superseded", ...(await standingOutcome(session)), note };
  }
  const isOldNews =
    claims.length === 0 && isDeepStrictEqual(staging.policy, source.policy) && tenant.verdictStands;
  if (isOldNews && !run.dryRun) {
    await relocateFindings(session, run.id);
    return { status: "published", ...(await standingOutcome(session)) };
  }

  onProgress({ step: "verifying" });
  const state = await loadState(tx, tenant, { sourceId: run.sourceId, claims, policy: staging.policy });
  const { published } = state.evidence;
  const overrides = await listOverrides(tx, tenant.id);
  const admitting = run.dryRun ? Promise.resolve() : state.persons.admit(tx, run, claims);
  const [, verdict] = await whileComputing(admitting, () => verify(state.evidence, overrides));
  const spike = findChurnSpike(run.source, published, verdict.directory, verdict.changes);

  if (spike && approval) requireApproved(spike, approval);
  else if (spike && !run.dryRun)
    return holdRun(session, run, await fileFindings(session, [spike], published, run.id));

  const raised = spike && run.dryRun ? [spike, ...verdict.findings] : verdict.findings;
  const findings = await fileFindings(session, raised, verdict.directory, run.id);
  const outcome = outcomeOf(published, verdict, findings, approval?.preview ?? run.dryRun);
  if (run.dryRun) return { status: "dry_run", ...outcome };

  await publishVerdict(session, run, state, verdict);
  await replaceFindings(tx, tenant.id, findings);
  return { status: "published", ...outcome };
}

function requireApproved(spike: Finding, { finding }: Approval): void {
  const approved = new Set(finding.workers);
  if (spike.workers.every((key) => approved.has(key))) return;
  throw new InputError(
    "The run would now remove people whom this finding does not name. Sync the file again.",
  );
}

/** A spike that an operator rejected before stays rejected, and troubles nobody again. */
async function holdRun(session: Session, run: SyncRun, [spike]: FiledFinding[]): Promise<Result> {
  const finding = { ...(spike as FiledFinding), heldRunId: run.id };
  const { counts, findings } = await standingOutcome(session);
  await saveFindings(session.tx, run.tenantId, [finding]);

  const reported = reportFinding(finding);
  const outcome = {
    counts,
    findings: [reported, ...findings.filter(({ id }) => id !== reported.id)],
  };
  if (finding.state === "open") return { status: "held", ...outcome };
  return {
    status: "rejected",
    ...outcome,
    note: "An operator has already rejected the removal of these people.",
  };
}

async function bringIntoForce(
  { tx }: Session,
  run: SyncRun,
  source: Source,
  { staging, claims }: StagedRun,
): Promise<void> {
  if (claims.length > 0 && source.lastRunId !== null) await supersedeClaims(tx, source.id, run.id, claims);
  // An incremental file need not have all of the source's columns.
  const layout = (run.kind === "incremental" && source.layout) || staging.layout;
  await noteSourceRun(tx, source.id, { id: run.id, layout, policy: staging.policy });
  await closeFindingsOfRuns(tx, run.tenantId, [run.id]);
}
