import { groupBy } from "../lists.js";
import { labelOf, listSome } from "../wording.js";
import type { Evidence } from "./candidates.js";
import type { SourcePolicy } from "./claim.js";
import type { Directory, PersonKey } from "./directory.js";
import { createFinding, type Finding, identityOf } from "./finding.js";
import { type FirmRoots, isIdleLoginLink } from "./logins.js";
import { applyManualLinks } from "./manual-links.js";
import type { Overrides } from "./overrides.js";
import { type Match, References } from "./references.js";
import { canManage, holdLink, inKeyOrder, isOutsider, keysOf, nameSome, type Worker } from "./worker.js";

export interface Links {
  findings: Finding[];
  /** People who still name a root who left, and so follow the successor. */
  takenOver: Worker[];
}

/** Gives each employed worker the manager that an operator or their source names, or holds the link. */
export function resolveLinks(
  workers: Map<PersonKey, Worker>,
  overrides: Overrides,
  evidence: Evidence,
  firmRoots: FirmRoots,
): Links {
  const { published, policies, heldLinks } = evidence;
  const references = new References(workers, evidence.rules.sources);
  const manualManagers = applyManualLinks(overrides, { workers, references, published });
  markMappedRoots(references, policies, workers);

  const findings: Finding[] = [];
  const carried = new Map<string, Finding>();
  const takenOver: Worker[] = [];
  const loose: Worker[] = [];
  const dangling = new Map<Worker, Match>();

  for (const worker of workers.values()) {
    if (!worker.employed) continue;
    const manual = manualManagers.get(worker);
    if (
      worker.reading.kind !== "readable" &&
      !(worker.lastGood && (manual !== undefined || worker.namedRoot))
    ) {
      holdLink(worker);
      continue;
    }
    if (isIdleLoginLink(worker, references, firmRoots, published)) continue;
    const heldWhole = worker.linkedByHand ? undefined : heldLinks.get(worker.claim.key);
    if (heldWhole) {
      const finding = carried.get(identityOf(heldWhole)) ?? createFinding(heldWhole);
      carried.set(identityOf(finding), finding);
      holdLink(worker, finding);
      continue;
    }
    const match: Match = manual
      ? { kind: "found", worker: manual, loose: false }
      : references.managerOf(worker, manual === null ? undefined : referenceOf(worker));
    const named = match.kind === "found" ? match.worker : undefined;

    if (worker.namedRoot) {
      worker.manager = named && isOutsider(named, worker) ? named : null;
    } else if (named === worker) {
      findings.push(holdSelfManagement(worker));
    } else if (named && canManage(named, worker, published)) {
      worker.manager = named;
      if (match.kind === "found" && match.loose) loose.push(worker);
    } else if (match.kind !== "none") {
      const successor = named && successorOf(named, worker.sa, published, workers);
      if (!successor) dangling.set(worker, match);
      else if (successor !== worker) {
        worker.manager = successor;
        takenOver.push(worker);
      }
    }
  }
  const raised = [findings, holdDanglingLinks(dangling), warnOfLooseMatches(loose), [...carried.values()]];
  return { findings: raised.flat(), takenOver };
}

export function referenceOf(worker: Worker): string | undefined {
  return worker.reading.kind === "readable" ? worker.reading.record.manager : undefined;
}

/** The mapping's root counts only in an SA where no operator has named one. */
function markMappedRoots(
  references: References,
  policies: ReadonlyMap<string, SourcePolicy>,
  workers: Map<PersonKey, Worker>,
): void {
  for (const source of [...policies.keys()].sort()) {
    const workerId = policies.get(source)?.root;
    const root = workerId ? references.withId(source, workerId) : undefined;
    if (!root?.employed) continue;
    const isTaken = [...workers.values()].some((worker) => worker.namedRoot && worker.sa === root.sa);
    if (!isTaken) root.namedRoot = "mapping";
  }
}

function successorOf(
  leaver: Worker,
  sa: string,
  published: Directory,
  workers: Map<PersonKey, Worker>,
): Worker | undefined {
  const account = published.accounts.get(sa);
  return account?.root && account.pastRoots.has(leaver.key) ? workers.get(account.root) : undefined;
}

function holdSelfManagement(worker: Worker): Finding {
  const finding = createFinding({
    code: "self_management",
    subject: worker.key,
    workers: [worker.key],
    sa: worker.sa,
    message: `${labelOf(worker)} is listed as their own manager.`,
    remedy: "Give them their real manager, or none if they are the head.",
  });
  holdLink(worker, finding);
  return finding;
}

/** One finding for each reference that fails, however many people use it. */
function holdDanglingLinks(dangling: Map<Worker, Match>): Finding[] {
  const groups = groupBy(dangling.keys(), (worker) => `${worker.claim.source}:${referenceOf(worker)}`);
  return [...groups].map(([subject, group]) => {
    const first = inKeyOrder(group)[0] as Worker;
    const whom = describeFailure(referenceOf(first), dangling.get(first));
    const finding = createFinding({
      code: "manager_not_found",
      subject,
      workers: keysOf(group),
      sa: first.sa,
      message: `${nameSome(group)} ${group.length === 1 ? "reports" : "report"} to ${whom}.`,
      remedy: "Correct the reference, or add the manager's row.",
    });
    for (const worker of group) holdLink(worker, finding);
    return finding;
  });
}

function describeFailure(reference: string | undefined, match: Match | undefined): string {
  if (match?.kind === "several") return `"${reference}", which could be any of ${nameSome(match.workers)}`;
  if (match?.kind !== "found") return `"${reference}", which matches nobody`;
  if (match.worker.removed) return `${labelOf(match.worker)}, who was removed from "${match.worker.sa}"`;
  const why = match.worker.reading.kind === "upcoming" ? "has not started yet" : "has left";
  return `${labelOf(match.worker)}, who ${why}`;
}

function warnOfLooseMatches(loose: Worker[]): Finding[] {
  return [...groupBy(inKeyOrder(loose), (worker) => worker.claim.source)].map(([source, group]) => {
    const readings = group.map(
      (worker) => `"${referenceOf(worker)}" as ${labelOf(worker.manager as Worker)}`,
    );
    return createFinding({
      code: "loose_match",
      subject: source,
      workers: keysOf(group),
      message: `Ignoring letter case and leading zeros, Orgline read ${listSome([...new Set(readings)], String)}.`,
      remedy: "Write each manager reference exactly as in the manager's own row.",
    });
  });
}
