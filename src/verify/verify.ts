import { type Evidence, gatherWorkers } from "./candidates.js";
import { type Changes, diffDirectories, hasChanges } from "./changes.js";
import type { Claim } from "./claim.js";
import type { Directory } from "./directory.js";
import { nextDateOf } from "./employment.js";
import { compareFindings, type Finding, isError } from "./finding.js";
import { findHeldRecords } from "./held-records.js";
import { resolveLinks } from "./links.js";
import { buildDirectory } from "./outcome.js";
import { type Override, type OverrideEnd, Overrides } from "./overrides.js";
import { placeWorkers } from "./placement.js";
import { type Tally, tallyWorkers } from "./tally.js";
import { warnOfFaults, warnOfSharedEmails } from "./warnings.js";

export interface Verdict {
  /** What to publish: one sound tree in each SA. */
  directory: Directory;
  changes: Changes;
  findings: Finding[];
  tally: Tally;
  endedOverrides: Map<Override, OverrideEnd>;
  /** The first day on which the same evidence could lead to another verdict. */
  expiresOn: string | undefined;
}

type Judgement = Pick<Verdict, "directory" | "findings" | "tally">;

const MOST_PASSES = 6;

/**
 * The one verifier. Publishing changes what "last good" and "present root" mean, so a verdict that
 * leant on them is reached again on its own result: the same feed then changes nothing next time.
 */
export function verify(evidence: Evidence, manualClaims: readonly Override[]): Verdict {
  const overrides = new Overrides(manualClaims);
  let basis = evidence.published;
  let judgement = judge(evidence, overrides);
  for (let pass = 1; pass < MOST_PASSES && mayShift(basis, judgement); pass += 1) {
    basis = judgement.directory;
    judgement = judge({ ...evidence, published: basis }, overrides);
  }
  return {
    directory: judgement.directory,
    changes: diffDirectories(evidence.published, judgement.directory),
    findings: [...judgement.findings, ...overrides.conflicts].sort(compareFindings),
    tally: judgement.tally,
    endedOverrides: overrides.ended,
    expiresOn:
      overrides.conflicts.length > 0 ? evidence.today : firstComingDate(evidence.claims, evidence.today),
  };
}

function judge(evidence: Evidence, overrides: Overrides): Judgement {
  const { published } = evidence;
  const workers = gatherWorkers(evidence, overrides);
  const everyone = [...workers.values()];

  const heldRecords = findHeldRecords(everyone, evidence.claims);
  const links = resolveLinks(workers, overrides, published, evidence.policies);
  const placement = placeWorkers(workers, published);
  const outcome = buildDirectory(workers, placement, new Set(links.takenOver), published);

  const findings = [
    heldRecords,
    links.findings,
    placement.findings,
    outcome.findings,
    warnOfFaults(everyone),
    warnOfSharedEmails(everyone),
  ].flat();
  const tally = tallyWorkers(everyone, placement, findings, outcome.directory);
  return { directory: outcome.directory, findings, tally };
}

function mayShift(basis: Directory, { directory, findings }: Judgement): boolean {
  const rooted = [...basis.accounts].filter(([, { root }]) => root);
  // With no members before, there was nothing to lean on.
  if (rooted.length === 0) return false;
  const rootChanged = rooted.some(([sa, { root }]) => root !== directory.accounts.get(sa)?.root);
  return (rootChanged || findings.some(isError)) && hasChanges(diffDirectories(basis, directory));
}

function firstComingDate(claims: readonly Claim[], today: string): string | undefined {
  let first: string | undefined;
  for (const claim of claims) {
    for (const record of claim.absent ? [] : claim.records) {
      const date = nextDateOf(record, today);
      if (date !== undefined && (first === undefined || date < first)) first = date;
    }
  }
  return first;
}
