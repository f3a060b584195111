import { type Claim, isStandIn, type SourcePolicy } from "./claim.js";
import { type Directory, homesOf, type PersonKey, type PersonValues, personKey } from "./directory.js";
import type { Overrides } from "./overrides.js";
import { type Reading, readRecords } from "./reading.js";
import { publishedPlace, type Worker } from "./worker.js";

export interface Evidence {
  claims: readonly Claim[];
  policies: ReadonlyMap<string, SourcePolicy>;
  published: Directory;
  /** The date in the tenant's time zone. */
  today: string;
}

/** One worker for each claim with an id. Only leavers have their links yet: the published ones. */
export function gatherWorkers(evidence: Evidence, overrides: Overrides): Map<PersonKey, Worker> {
  const { published } = evidence;
  const homes = homesOf(published);
  const workers = new Map<PersonKey, Worker>();
  for (const claim of evidence.claims) {
    if (isStandIn(claim.workerId)) continue;
    const key = personKey(claim.source, claim.workerId);
    const reading: Reading = claim.absent
      ? { kind: "absent" }
      : readRecords(overrides.pickRows(key, claim), evidence.today);
    workers.set(key, createWorker(key, claim, reading, homes.get(key), evidence));
  }

  for (const worker of workers.values()) {
    const managerKey = published.managers.get(worker.key);
    const manager = (managerKey && workers.get(managerKey)) || null;
    const home = homes.get(worker.key);
    if (!worker.employed) worker.manager = manager;
    else if (home !== undefined) worker.lastGood = publishedPlace(worker.key, home, manager, published);
  }
  return workers;
}

function createWorker(
  key: PersonKey,
  claim: Claim,
  reading: Reading,
  home: string | undefined,
  { published, policies }: Evidence,
): Worker {
  const policy = policies.get(claim.source);
  if (!policy) throw new Error(`Source "${claim.source}" has claims but no policy.`);
  const { branch } = published;
  const values = valuesOf(reading, published.people.get(key));
  const record = reading.kind === "readable" ? reading.record : claim.records[0];
  return {
    key,
    workerId: claim.workerId,
    name: values?.name ?? record?.name,
    claim,
    policy,
    reading,
    values,
    employed: isEmployed(reading, values, home !== undefined),
    lastGood: undefined,
    sa: reading.kind === "readable" ? (record?.sa ?? branch) : (home ?? firstStatedSa(claim, branch)),
    manager: null,
    parked: false,
    namedRoot: undefined,
    linkHeld: false,
    heldBy: undefined,
  };
}

/** Where a newcomer waits whose rows may disagree on the SA. */
function firstStatedSa({ records }: Claim, branch: string): string {
  return records.map((record) => record.sa ?? branch).sort()[0] ?? branch;
}

/** Without a readable row a person keeps their last good values; only leaving gets through. */
function valuesOf(reading: Reading, lastGood: PersonValues | undefined): PersonValues | undefined {
  if (reading.kind === "readable") {
    const { record, status } = reading;
    return record.status === status ? (record as PersonValues) : { ...record, status };
  }
  const hasLeft = reading.kind === "absent" || (reading.kind === "held" && reading.ended);
  return hasLeft && lastGood ? { ...lastGood, status: "terminated" } : lastGood;
}

function isEmployed(reading: Reading, values: PersonValues | undefined, isMember: boolean): boolean {
  if (reading.kind === "absent" || values?.status === "terminated") return false;
  if (reading.kind === "upcoming") return isMember;
  return !(reading.kind === "held" && reading.ended);
}
