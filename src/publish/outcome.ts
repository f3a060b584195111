import { loadLines } from "../claims/lines.js";
import { type FiledFinding, listFindings, numberFindings, saveFindings } from "../quarantine/findings.js";
import { locateFinding, reportFinding, withLines } from "../reports/findings.js";
import { findMovements, listMovements } from "../reports/movements.js";
import { countsOf, type Report } from "../reports/report.js";
import type { Directory } from "../verify/directory.js";
import { type Finding, workersOf } from "../verify/finding.js";
import type { Verdict } from "../verify/verify.js";
import type { Session } from "./publish.js";

/** The part of a report that syncs and decisions have in common. */
export type Outcome = Pick<Report, "counts" | "findings" | "changes">;

/** Adds lines, fixes and numbers. Nothing is written. */
export async function fileFindings(
  { tx, tenant }: Session,
  findings: Finding[],
  directory: Directory,
  pendingRunId?: number,
): Promise<FiledFinding[]> {
  if (findings.length === 0) return [];
  const linesOf = await loadLines(tx, tenant.id, workersOf(findings), pendingRunId);
  const located = findings.map((finding) => locateFinding(finding, directory, linesOf));
  return numberFindings(tx, tenant.id, located);
}

/** For a file that says nothing new, but may say it on other lines. */
export async function relocateFindings({ tx, tenant }: Session, runId: number): Promise<void> {
  const findings = await listFindings(tx, tenant.id, ["open", "dismissed"]);
  if (findings.length === 0) return;
  const linesOf = await loadLines(tx, tenant.id, workersOf(findings), runId);
  const standing = findings.filter((finding) => finding.heldRunId === null);
  await saveFindings(
    tx,
    tenant.id,
    standing.map((finding) => withLines(finding, linesOf)),
  );
}

function reportOpen(findings: FiledFinding[]): Report["findings"] {
  return findings.filter((finding) => finding.state === "open").map(reportFinding);
}

export function outcomeOf(
  before: Directory,
  verdict: Verdict,
  findings: FiledFinding[],
  preview: boolean,
): Outcome {
  const movements = findMovements(before, verdict.directory, verdict.changes);
  return {
    counts: countsOf(verdict.tally, movements),
    findings: reportOpen(findings),
    changes: preview ? listMovements(movements, before, verdict.directory) : undefined,
  };
}

/** For a run that changes nothing. */
export async function standingOutcome({ tx, tenant }: Session): Promise<Outcome> {
  return {
    counts: countsOf(tenant.tally),
    findings: reportOpen(await listFindings(tx, tenant.id, ["open"])),
  };
}
