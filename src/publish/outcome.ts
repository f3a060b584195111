import { loadLines } from "../claims/lines.js";
import type { DatedFinding } from "../history/dated-findings.js";
import { directoryAt } from "../history/history.js";
import { allOf, peopleIn } from "../history/revision.js";
import { type FiledFinding, listFindings, numberFindings, saveFindings } from "../quarantine/findings.js";
import { locateFinding, reportFinding, withLines } from "../reports/findings.js";
import { findMovements, listMovements, type MovementList } from "../reports/movements.js";
import { countsOf, type Report } from "../reports/report.js";
import { sketcherOf } from "../reports/sketch.js";
import { listsChanges, type Run } from "../runs/runs.js";
import { FOREVER } from "../time/instant.js";
import { aliasesIn } from "../verify/finding.js";
import type { Verdict } from "../verify/verify.js";
import { people } from "../verify/wording.js";
import type { Plan, Session } from "./plan.js";
import { publishPlan } from "./publish.js";

/** The part of a report that all runs have in common. */
export type Outcome = Omit<Report, "status" | "rows" | "layout">;

/** Adds lines, fixes, sketches and numbers. Nothing is written. */
export async function fileFindings(
  { tx, tenant }: Session,
  findings: DatedFinding[],
  verdict: Verdict,
  pendingRunId?: number,
): Promise<FiledFinding[]> {
  if (findings.length === 0) return [];
  const linesOf = await loadLines(tx, tenant.id, findings.flatMap(aliasesIn), pendingRunId);
  const sketch = sketcherOf(verdict);
  const located = findings.map((finding) => ({
    ...locateFinding(finding, verdict.directory, linesOf),
    sketches: sketch(finding),
  }));
  return numberFindings(tx, tenant.id, located);
}

/** For a file that says nothing new, but may say it on other lines. */
export async function relocateFindings({ tx, tenant }: Session, runId: number): Promise<void> {
  const findings = await listFindings(tx, tenant.id, ["open", "dismissed"]);
  if (findings.length === 0) return;
  const linesOf = await loadLines(tx, tenant.id, findings.flatMap(aliasesIn), runId);
  const standing = findings.filter((finding) => finding.heldRunId === null);
  await saveFindings(
    tx,
    tenant.id,
    standing.map((finding) => withLines(finding, linesOf)),
  );
}

/** For a run that brings no file. A preview is undone by the caller. */
export async function publishAndReport(session: Session, run: Run, plan: Plan): Promise<Outcome> {
  const findings = await fileFindings(session, plan.findings, plan.present);
  await publishPlan(session, run, plan, findings);
  return outcomeOf(session, run, plan, findings, listsChanges(run));
}

function reportOpen(findings: FiledFinding[]): Report["findings"] {
  return findings.filter((finding) => finding.state === "open").map(reportFinding);
}

/** The counts are those of the present. A preview shows the changes at the time that the run is dated for. */
export function outcomeOf(
  { tenant }: Session,
  run: Run,
  plan: Plan,
  findings: FiledFinding[],
  preview: boolean,
): Outcome {
  const movements = findMovements(directoryAt(plan.before, plan.frame, tenant.now), plan.derivedPresent);
  return {
    counts: countsOf(plan.tally, movements),
    findings: reportOpen(findings),
    changes: preview ? changesAtFocus(plan) : undefined,
    notes: notesOnTime(run, plan),
  };
}

export function changesAtFocus({ before, frame, focus, focused }: Plan): MovementList {
  const old = directoryAt(before, frame, focus);
  return listMovements(findMovements(old, focused.directory), old, focused.directory);
}

/** The counts alone would not show what a run does to other times. */
function notesOnTime(run: Run, { from, before, revisions, nextChangeAt, ledger }: Plan): string[] {
  const { calendar } = ledger;
  const isBackdated = run.kind !== "timer" && from < run.capturedAt.getTime() && before.people.size > 0;
  const revised = isBackdated
    ? [...peopleIn(allOf(revisions))].filter((key) => ledger.claimOf(key)).length
    : 0;
  return [
    ...(revised > 0
      ? [`This changes the history of ${people(revised)} from ${calendar.format(from)} on.`]
      : []),
    ...(nextChangeAt < FOREVER
      ? [`The next change that is dated ahead takes effect on ${calendar.format(nextChangeAt)}.`]
      : []),
  ];
}

/** For a run that changes nothing. */
export async function standingOutcome({ tx, tenant }: Session): Promise<Outcome> {
  return {
    counts: countsOf(tenant.tally),
    findings: reportOpen(await listFindings(tx, tenant.id, ["open"])),
    notes: [],
  };
}

/** Of a run that changes no member, and has only its steps to tell. */
export function quietOutcome(tenant: Session["tenant"], steps: string[]): Outcome {
  return { counts: countsOf(tenant.tally), findings: [], steps, notes: [] };
}
