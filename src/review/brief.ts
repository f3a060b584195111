import { type FiledFinding, type FindingState, versionOf } from "../quarantine/findings.js";
import { type ReportedFinding, reportFinding } from "../reports/findings.js";

/** A finding without its lists of people and lines, which can name everyone. */
export interface Brief
  extends Pick<ReportedFinding, "id" | "code" | "severity" | "message" | "remedy" | "sa" | "waiting"> {
  /** How many people it names. */
  named: number;
}

export interface QueuedBrief extends Brief, Pick<ReportedFinding, "fixes"> {
  state: FindingState;
  /** To send with a decision, which is then refused if the finding has changed. */
  version: string;
  /** ISO 8601: when a decision takes effect, if its cause is dated. */
  startsAt: string | null;
  /** Of a leaver: how many report to them. */
  dependants?: number;
}

export function briefOf({
  id,
  code,
  severity,
  message,
  remedy,
  sa,
  waiting,
  workers,
}: ReportedFinding): Brief {
  return { id, code, severity, message, remedy, sa, waiting, named: workers.length };
}

export function queuedBriefOf(finding: FiledFinding): QueuedBrief {
  const { workers, fixes, state, startsAt, dependants } = finding;
  // A report leaves out the rows that have no id.
  return {
    ...briefOf(reportFinding(finding)),
    named: workers.length,
    fixes,
    state,
    version: versionOf(finding),
    dependants,
    startsAt: startsAt === undefined ? null : new Date(startsAt).toISOString(),
  };
}
