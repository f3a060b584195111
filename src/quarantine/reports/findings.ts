import type { FileLine, LinesOf, SourceFile } from "../../directory/claims/lines.js";
import type { DatedFinding } from "../../engine/history/dated-findings.js";
import { digestOfText, isStandIn, shownIdOf } from "../../engine/verify/claim.js";
import type { Directory, PersonKey } from "../../engine/verify/directory.js";
import {
  aliasesIn,
  type ChangeCount,
  type Finding,
  type FindingCode,
  identityOf,
  type Severity,
  severityOf,
} from "../../engine/verify/finding.js";
import { formatId } from "../../platform/ids.js";
import { groupBy } from "../../platform/lists.js";
import { FOREVER } from "../../platform/time/instant.js";
import { type Fix, proposeFixes, proposeRows } from "./fixes.js";
import { MOST_SKETCHED, type Sketches } from "./sketch.js";

export interface FileLines extends SourceFile {
  lines: number[];
}

/** A finding with all that an operator needs to act on it. */
export interface LocatedFinding extends DatedFinding {
  lines: number[];
  files?: FileLines[];
  fixes: Fix[];
  /** These two are for its first people only. */
  rowLines?: Record<PersonKey, FileLine[]>;
  sketches?: Sketches;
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
  /** The same lines, by the file that they are in. */
  files?: FileLines[];
  waiting: number;
  message: string;
  remedy: string;
  sa: string | null;
  fixes: Fix[];
  /** Only where it holds a run: what that would change. */
  changes?: ChangeCount[];
  /** Only where its cause is dated. `to` is null for an open end. */
  periods?: { from: string; to: string | null }[];
}

export function fingerprintOf(finding: Finding): string {
  return digestOfText(identityOf(finding));
}

export function locateFinding(finding: DatedFinding, directory: Directory, linesOf: LinesOf): LocatedFinding {
  return withLines({ ...finding, fixes: proposeFixes(finding, directory) }, linesOf);
}

/** Sets all that depends on where the rows stand in the file. */
export function withLines<T extends Finding & { fixes: Fix[] }>(
  finding: T,
  linesOf: LinesOf,
): T & Pick<LocatedFinding, "lines" | "files" | "rowLines"> {
  const { code, rowDigests } = finding;
  const isMeant = ({ digest }: FileLine): boolean => !digest || !rowDigests || rowDigests.includes(digest);
  const rows = aliasesIn(finding).flatMap((alias) => linesOf(alias).filter(isMeant));
  const lines = rows.map(({ line }) => line);
  const files = [...groupBy(rows, ({ file }) => file)].map(([file, own]) => ({
    ...file,
    lines: own.map(({ line }) => line),
  }));
  const first = aliasesIn(finding).slice(0, MOST_SKETCHED);
  const rowLines = Object.fromEntries(first.map((alias) => [alias, linesOf(alias).slice(0, MOST_SKETCHED)]));
  if (code !== "duplicate_id") return { ...finding, lines, files, rowLines };
  // Of rows that say the same, one is enough to choose from.
  const choices = [...groupBy(rows, ({ digest }) => digest).values()].map(([first]) => first?.line as number);
  return { ...finding, lines, files, rowLines, fixes: proposeRows(choices) };
}

export function reportFinding(finding: NumberedFinding): ReportedFinding {
  const { code, lines, files = [], waiting, when, message, remedy, fixes } = finding;
  const periods = finding.periods?.map(({ from, to }) => ({
    from: new Date(from).toISOString(),
    to: to < FOREVER ? new Date(to).toISOString() : null,
  }));
  return {
    id: formatId("finding", finding.number),
    code,
    severity: severityOf(code),
    workers: finding.workers.map(shownIdOf).filter((workerId) => !isStandIn(workerId)),
    lines,
    ...(files.length > 0 && { files }),
    waiting,
    message: when ? `${when}: ${message}` : message,
    remedy,
    sa: finding.sa ?? null,
    fixes,
    ...(finding.changes && { changes: finding.changes }),
    ...(periods && { periods }),
  };
}
