import { labelOf } from "../../platform/wording.js";
import type { Evidence } from "./candidates.js";
import type { SourcePolicy } from "./claim.js";
import type { Directory, PersonKey } from "./directory.js";
import { createFinding, type Finding, identityOf } from "./finding.js";
import { type Found, holdDanglingLinks, isLoose, warnOfLooseMatches } from "./link-findings.js";
import { type FirmRoots, isIdleLoginLink } from "./logins.js";
import { applyManualLinks } from "./manual-links.js";
import type { Overrides } from "./overrides.js";
import type { Match } from "./reference-index.js";
import { References } from "./references.js";
import { StaleLinks } from "./stale-links.js";
import { canManage, holdLink, isOutsider, type Worker } from "./worker.js";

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

  const staleLinks = new StaleLinks(workers, references, published, evidence.rules);
  const findings: Finding[] = [];
  const carried = new Map<string, Finding>();
  const takenOver: Worker[] = [];
  const loose = new Map<Worker, Found>();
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
    if (staleLinks.has(worker)) continue;
    const heldWhole = worker.linkedByHand ? undefined : heldLinks.get(worker.claim.key);
    if (heldWhole) {
      const finding = carried.get(identityOf(heldWhole)) ?? createFinding(heldWhole);
      carried.set(identityOf(finding), finding);
      holdLink(worker, finding);
      continue;
    }
    const match = manual === undefined ? references.managerOf(worker) : chosen(manual);
    const named = match.kind === "found" ? match.worker : undefined;

    if (worker.namedRoot) {
      worker.manager = named && isOutsider(named, worker) ? named : null;
    } else if (named === worker) {
      findings.push(holdSelfManagement(worker));
    } else if (named && canManage(named, worker, published)) {
      worker.manager = named;
      if (match.kind === "found" && isLoose(match)) loose.set(worker, match);
    } else if (match.kind !== "none") {
      const successor = named && successorOf(named, worker.sa, published, workers);
      if (!successor) dangling.set(worker, match);
      else if (successor !== worker) {
        worker.manager = successor;
        takenOver.push(worker);
      }
    }
  }
  const notFound = holdDanglingLinks(dangling, evidence.rules.sources.size > 1);
  const raised = [findings, notFound, warnOfLooseMatches(loose), [...carried.values()]];
  return { findings: raised.flat(), takenOver };
}

function chosen(manager: Worker | null): Match {
  return manager ? { kind: "found", worker: manager, fit: "exact" } : { kind: "none" };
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
