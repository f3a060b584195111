import type { LinesOf } from "../claims/lines.js";
import { digestOfText, isStandIn } from "../verify/claim.js";
import { type Directory, workerIdOf } from "../verify/directory.js";
import { type Finding, type FindingCode, type Severity, severityOf } from "../verify/finding.js";
import { type Fix, proposeFixes, proposeRows } from "./fixes.js";
import { formatId } from "./ids.js";

/** A finding with all that an operator needs to act on it. */
export interface LocatedFinding extends Finding {
  lines: number[];
  fixes: Fix[];
}

export interface NumberedFinding extends LocatedFinding {
  number: number;
}

/** The shape that outside scripts rely on. */
export interface ReportedFinding {
  id: string;
  code: FindingCode;
  severity: Severity;
  workers: string[];
  lines: number[];
  waiting: number;
  message: string;
  remedy: string;
  sa: string | null;
  fixes: Fix[];
}

export function fingerprintOf({ code, subject }: Finding): string {
  return digestOfText(`${code} ${subject}`);
}

export function locateFinding(finding: Finding, directory: Directory, linesOf: LinesOf): LocatedFinding {
  return withLines({ ...finding, fixes: proposeFixes(finding, directory) }, linesOf);
}

/** Sets all that depends on where the rows stand in the file. */
export function withLines<T extends Finding & { fixes: Fix[] }>(
  finding: T,
  linesOf: LinesOf,
): T & { lines: number[] } {
  const lines = finding.workers.flatMap((key) => linesOf(key).flat().sort(ascending));
  if (finding.code !== "duplicate_id") return { ...finding, lines };
  // Of rows that say the same, one is enough to choose from.
  const choices = finding.workers.flatMap(linesOf).flatMap((equal) => equal.slice(0, 1));
  return { ...finding, lines, fixes: proposeRows(choices.sort(ascending)) };
}

function ascending(a: number, b: number): number {
  return a - b;
}

export function reportFinding(finding: NumberedFinding): ReportedFinding {
  const { code, lines, waiting, message, remedy, fixes } = finding;
  return {
    id: formatId("finding", finding.number),
    code,
    severity: severityOf(code),
    workers: finding.workers.map(workerIdOf).filter((workerId) => !isStandIn(workerId)),
    lines,
    waiting,
    message,
    remedy,
    sa: finding.sa ?? null,
    fixes,
  };
}
