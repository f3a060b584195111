import { groupBy } from "../../platform/lists.js";
import { type Claim, givenIdOf, isStandIn, type SourcePolicy, shownIdOf } from "./claim.js";
import { type Directory, homesOf, type PersonKey, type PersonValues, sourceOf } from "./directory.js";
import { isEmployedAs } from "./employment.js";
import type { Finding } from "./finding.js";
import { concurrentJobCodesOf } from "./job-codes.js";
import { withManualMemberships } from "./manual-memberships.js";
import { ManualValues } from "./manual-values.js";
import { type Alias, type Merged, Merger } from "./merge.js";
import type { Overrides } from "./overrides.js";
import { isLogin, type TenantRules } from "./precedence.js";
import { type Reading, readRecords, statusOf } from "./reading.js";
import { publishedPlace, type Worker } from "./worker.js";

/** All that bears on one instant. */
export interface Evidence {
  claims: readonly Claim[];
  policies: ReadonlyMap<string, SourcePolicy>;
  rules: TenantRules;
  /** The person of each alias that is not the only one of its person. */
  joined: ReadonlyMap<PersonKey, PersonKey>;
  /** Whether an operator has said that two people are not the same. */
  areDistinct(a: PersonKey, b: PersonKey): boolean;
  isMergedByHand?(alias: PersonKey): boolean;
  /** Whether its source first listed an alias less than a day ago. */
  isJustListed?(alias: PersonKey): boolean;
  /** Whether an alias first logged in while another source's listing of the person was yet to begin. */
  isEarlyLogin?(alias: PersonKey): boolean;
  /** The aliases whose link is held because it is unsound at another instant, each with its finding. */
  heldLinks: ReadonlyMap<PersonKey, Finding>;
  /** The directory just before the instant. */
  published: Directory;
  /** The date in the tenant's time zone. */
  today: string;
}

/** One worker for each person with an id. Only leavers have their links yet: the published ones. */
export function gatherWorkers(evidence: Evidence, overrides: Overrides): Map<PersonKey, Worker> {
  const { claims, joined, published, today } = evidence;
  const homes = homesOf(published);
  const merger = new Merger(evidence.rules, today);
  const workers = new Map<PersonKey, Worker>();

  function add(key: PersonKey, first: Alias, aliases?: Alias[]): void {
    const manual = overrides.of(key).length > 0 ? new ManualValues(key, overrides, evidence) : undefined;
    const decide = manual?.decideStatus ?? asTheFeedSays;
    const merged = aliases ? merger.merge(aliases, decide) : decide(first);
    const worker = createWorker(key, manual?.applyTo(merged) ?? merged, aliases, homes.get(key), evidence);
    workers.set(key, manual ? withManualMemberships(worker, overrides) : worker);
  }

  for (const claim of claims) {
    if (isStandIn(claim.workerId) || joined.has(claim.key)) continue;
    add(claim.key, readClaim(claim, evidence, overrides));
  }
  for (const [key, own] of groupBy(joined.size > 0 ? claims : [], (claim) => joined.get(claim.key))) {
    const isExpected = awaitsListing(key, own, evidence);
    const aliases = own.map((claim): Alias => {
      const alias = readClaim(claim, evidence, overrides);
      return isExpected ? { ...alias, reading: { kind: "upcoming" } } : alias;
    });
    add(key, aliases[0] as Alias, aliases.length > 1 ? aliases : undefined);
  }

  for (const worker of workers.values()) {
    const managerKey = published.managers.get(worker.key);
    const manager = (managerKey && workers.get(managerKey)) || null;
    const home = homes.get(worker.key);
    if (!worker.employed) worker.manager = worker.removed ? null : manager;
    else if (home !== undefined) worker.lastGood = publishedPlace(worker.key, home, manager, published);
  }
  return workers;
}

const asTheFeedSays = (decider: Alias): Alias => decider;

/** A log-in does not bring forward a hire that another source has dated. */
function awaitsListing(
  key: PersonKey,
  own: Claim[],
  { rules: { sources }, isEarlyLogin }: Evidence,
): boolean {
  if (isLogin(sources, sourceOf(key)) || own.some(({ source }) => !isLogin(sources, source))) return false;
  return own.some((claim) => isEarlyLogin?.(claim.key));
}

function readClaim(claim: Claim, { policies, today }: Evidence, overrides: Overrides): Alias {
  const policy = policies.get(claim.source);
  if (!policy) throw new Error(`Source "${claim.source}" has claims but no policy.`);
  const records = overrides.pickRows(claim);
  return { claim, policy, reading: claim.absent ? { kind: "absent" } : readRecords(records, today) };
}

function createWorker(
  key: PersonKey,
  { claim, policy, reading, origins, decider }: Merged,
  aliases: Alias[] | undefined,
  home: string | undefined,
  { published, rules, isJustListed }: Evidence,
): Worker {
  const { branch } = published;
  const values = valuesOf(reading, published.people.get(key), rules.defaultOffice);
  const record = reading.kind === "readable" ? reading.record : claim.records[0];
  return {
    key,
    workerId: key === claim.key ? givenIdOf(claim.workerId) : shownIdOf(key),
    name: values?.name ?? record?.name,
    claim,
    policy,
    reading,
    origins,
    decider,
    aliases,
    values,
    employed: isEmployed(reading, values),
    removed: false,
    guestIn: undefined,
    ownsIn: undefined,
    justPushed: policy.pushed === true && isJustListed?.(claim.key) === true,
    knownByLoginAlone: isLogin(rules.sources, (decider?.claim ?? claim).source),
    linkedByLogin: isLogin(rules.sources, claim.source),
    lastGood: undefined,
    sa: reading.kind === "readable" ? (record?.sa ?? branch) : (home ?? firstStatedSa(claim, branch)),
    manager: null,
    parked: false,
    namedRoot: undefined,
    linkedByHand: false,
    underGuest: undefined,
    linkHeld: false,
    heldBy: undefined,
  };
}

/** Where a newcomer waits whose rows may disagree on the SA. */
function firstStatedSa({ records }: Claim, branch: string): string {
  return records.map((record) => record.sa ?? branch).sort()[0] ?? branch;
}

/** Without a readable row a person keeps their last good values; only the loss of access gets through. */
function valuesOf(
  reading: Reading,
  lastGood: PersonValues | undefined,
  defaultOffice: string | undefined,
): PersonValues | undefined {
  if (reading.kind === "readable") {
    const { record, status, concurrent } = reading;
    const location = record.location ?? defaultOffice;
    const concurrentJobCodes = concurrent && concurrentJobCodesOf(record, concurrent);
    if (concurrentJobCodes) return { ...record, status, location, concurrentJobCodes };
    const isAsListed = record.status === status && record.location === location;
    // A spread would give each copy a shape of its own, which makes comparing them several times slower.
    return isAsListed ? (record as PersonValues) : Object.assign({}, record, { status, location });
  }
  const status = statusOf(reading);
  if (!lastGood || !status || lastGood.status === "terminated") return lastGood;
  // Someone whose start is put off after it had come is no leaver.
  return { ...lastGood, status: status === "pending" ? "suspended" : "terminated" };
}

function isEmployed(reading: Reading, values: PersonValues | undefined): boolean {
  return isEmployedAs(statusOf(reading) ?? values?.status);
}
