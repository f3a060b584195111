import { isResource, readJournal } from "../../connectors/scim/journal.js";
import type { StoredClaim } from "../claims/changes.js";
import { pruneLines } from "../claims/lines.js";
import { loadStagedClaims, supersedeClaims } from "../claims/store.js";
import { InputError } from "../errors.js";
import { closeFindingsOfRuns, type FiledFinding, saveFindings } from "../quarantine/findings.js";
import { reportFinding } from "../reports/findings.js";
import { formatId } from "../reports/ids.js";
import type { Report } from "../reports/report.js";
import { recordAudit } from "../runs/audit-trail.js";
import { type StagedRun, stageRun } from "../runs/normalize.js";
import { getPayload } from "../runs/payloads.js";
import { countRecentRemovals } from "../runs/removals.js";
import {
  finishRun,
  hasNewerPull,
  isPushed,
  type RunStatus,
  type SyncRun,
  supersedeHeldRuns,
} from "../runs/runs.js";
import { publishGroups } from "../teams/publish-groups.js";
import { changesOfPull } from "../teams/pulled-groups.js";
import { getSource, type Source, saveSource } from "../tenants/sources.js";
import type { Finding } from "../verify/finding.js";
import { findSpike } from "./churn.js";
import { changeOfSync, sourceAfter } from "./feed-change.js";
import { fileFindings, type Outcome, outcomeOf, relocateFindings, standingOutcome } from "./outcome.js";
import { planRun, type Session } from "./plan.js";
import { publishPlan } from "./publish.js";
import { loadState } from "./state.js";

interface Result extends Outcome {
  status: Exclude<RunStatus, "received" | "failed">;
}

/** An operator's leave to publish a held run, for the leavers that the finding names. */
export interface Approval {
  finding: Finding;
  preview: boolean;
}

interface SyncExtras {
  approval?: Approval;
  /** The run's staged claims, where they are still in memory. */
  claims?: StoredClaim[];
}

/** Verifies a sync on the tenant's present state, and publishes, holds or only reports it. */
export async function settleSync(session: Session, run: SyncRun, extras: SyncExtras): Promise<Report> {
  const { tx } = session;
  const { approval } = extras;
  const source = await getSource(tx, run.tenantId, run.source);
  const staged = await stageOnPresentState(session, run, source, extras);
  const { staging } = staged;

  const { status, ...outcome } = await judge(session, run, source, staged, approval);
  if (status === "published") await bringIntoForce(session, run, source, staged);
  if (await bringsTeams(session, run, status, approval)) await publishTeams(session, run);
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
    notes: [...outcome.notes, ...(staging.doubts ?? [])],
    layout: staging.layout,
  };
  await finishRun(tx, run.id, status, report);
  if (!run.dryRun && !approval) await auditSync(session, run, status);
  await pruneLines(tx, run.sourceId);
  return report;
}

/**
 * Pushed changes to groups build on each other, so each is made once and in turn, even if its run is
 * held. A pull gives groups whole, so they wait for its publication and never replace a newer pull's.
 */
async function bringsTeams(
  { tx }: Session,
  run: SyncRun,
  status: RunStatus,
  approval?: Approval,
): Promise<boolean> {
  if (run.delivery === "file" || run.replayOf !== null) return false;
  if (isPushed(run)) return !approval;
  return status === "published" && !(await hasNewerPull(tx, run));
}

async function publishTeams({ tx, tenant }: Session, run: SyncRun): Promise<void> {
  const journal = await readJournal(await getPayload(tx, run.payloadId));
  const entries = isPushed(run) ? journal.filter(isResource) : await changesOfPull(tx, run.sourceId, journal);
  await publishGroups({ tx, sourceId: run.sourceId, at: tenant.recordedAt }, entries);
}

/** Claims were staged as differences, so they are staged again if the source has published since. */
async function stageOnPresentState(
  { tx, tenant, onProgress }: Session,
  run: SyncRun,
  source: Source,
  { approval, claims }: SyncExtras,
): Promise<StagedRun> {
  const { staging } = run;
  const isStale = staging?.basedOn !== source.lastRunId || staging.timeZone !== tenant.timeZone;
  if (approval || isStale) return stageRun(tx, run, onProgress);
  return {
    staging,
    claims: claims ?? (await loadStagedClaims(tx, { source, calendar: tenant.calendar }, run.id)),
  };
}

async function auditSync({ tx }: Session, run: SyncRun, status: RunStatus): Promise<void> {
  const details = { run: formatId("run", run.id), source: run.source, status };
  await recordAudit(tx, run, { action: run.replayOf ? "replay" : "sync", reason: null, details });
}

async function judge(
  session: Session,
  run: SyncRun,
  source: Source,
  staged: StagedRun,
  approval: Approval | undefined,
): Promise<Result> {
  const { tx, tenant, onProgress } = session;
  const { staging, claims } = staged;
  if (staging.outdated) {
    const notes = [
      "A newer complete file has been published since this one was captured, so nothing changed.",
    ];
    return { status: run.dryRun ? "dry_run" : "superseded", ...(await standingOutcome(session)), notes };
  }
  const isOldNews = claims.length === 0 && sourceAfter(source, run, staged).policies === source.policies;
  if (isOldNews && tenant.verdictStands && !run.dryRun) {
    await relocateFindings(session, run.id);
    return { status: "published", ...(await standingOutcome(session)) };
  }

  onProgress({ step: "verifying" });
  const state = await loadState(tx, tenant.id);
  const change = changeOfSync(state, source, run, staged, tenant.now);
  const meanwhile = run.dryRun ? undefined : () => state.persons.admit(tx, run, claims);
  const plan = await planRun(session, run, state, { ...change, meanwhile });
  const { directory } = plan.present;
  const spike = findSpike(plan, run.source, tenant.now, await countRecentRemovals(tx, run));

  if (spike && approval) requireApproved(spike, approval);
  else if (spike && !run.dryRun)
    return holdRun(session, run, await fileFindings(session, [spike], directory, run.id));

  const raised = spike && run.dryRun ? [spike, ...plan.findings] : plan.findings;
  const findings = await fileFindings(session, raised, directory, run.id);
  const outcome = outcomeOf(session, run, plan, findings, approval?.preview ?? run.dryRun);
  if (run.dryRun) return { status: "dry_run", ...outcome };

  await publishPlan(session, run, plan, findings);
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
  if (finding.state === "open") return { status: "held", ...outcome, notes: [] };
  return {
    status: "rejected",
    ...outcome,
    notes: ["An operator has already rejected the removal of these people."],
  };
}

async function bringIntoForce(
  { tx }: Session,
  run: SyncRun,
  source: Source,
  staged: StagedRun,
): Promise<void> {
  const { claims } = staged;
  if (claims.length > 0 && source.lastRunId !== null) await supersedeClaims(tx, source.id, run.id, claims);
  await saveSource(tx, sourceAfter(source, run, staged));
  await closeFindingsOfRuns(tx, run.tenantId, [run.id]);
}
