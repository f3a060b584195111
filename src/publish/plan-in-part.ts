import { isDeepStrictEqual } from "node:util";
import type { StoredClaim } from "../engine/claims/changes.js";
import { holds, livesIn, OWNERS } from "../engine/claims/terms.js";
import { frozenSince } from "../engine/history/freezes.js";
import { directoryAt } from "../engine/history/history.js";
import { isOpenTo } from "../engine/history/holds.js";
import { Relations } from "../engine/history/relations.js";
import { allOf, peopleIn } from "../engine/history/revision.js";
import { shiftTally } from "../engine/history/tenant-tally.js";
import { homesOf, type PersonKey, PLACEHOLDER } from "../engine/verify/directory.js";
import { isError, workersOf } from "../engine/verify/finding.js";
import type { Run } from "../ingest/runs/runs.js";
import { earliest, FOREVER, type Instant } from "../platform/time/instant.js";
import { listTreeFindings } from "../quarantine/findings.js";
import { loadHolds } from "../quarantine/holds.js";
import { loadSetup, type Setup, type TenantState } from "../quarantine/tenant-state.js";
import { largestPart } from "./parts/limits.js";
import { bearerIn } from "./parts/namesakes.js";
import { loadWitnesses } from "./parts/neighbours.js";
import { Part } from "./parts/part.js";
import { stateOfPart } from "./parts/part-state.js";
import { type Change, type Plan, planRun, type Session } from "./plan.js";

// A small run is planned on a part of the tenant, by the same rules as on the whole. The part has all
// whom a finding names, so its findings are the tenant's. It is widened until nothing changes at its edge.

export interface SmallChange {
  claims: readonly StoredClaim[];
  /** Whom a manual change names, and when it takes effect. */
  named?: { people: readonly PersonKey[]; at: Instant };
  /** How many aliases the part may have. */
  most: number;
  on(state: TenantState): Change | Promise<Change>;
}

const MOST_WIDENINGS = 12;

/** How many aliases a part may have. It builds on the last verdict, and is 0 if there is none that stands. */
export function sizeOfPart({ tenant: { tally, verdictStands } }: Session, changes: number): number {
  return verdictStands && tally ? largestPart(tally.published, changes) : 0;
}

/** Undefined if the change reaches too far. */
export async function planInPart(session: Session, run: Run, change: SmallChange): Promise<Plan | undefined> {
  const setup = await loadSetup(session.tx, session.tenant.id);
  const part = await gather(session, setup, change);

  for (let round = 0; round < MOST_WIDENINGS && !part.isTooLarge; round += 1) {
    const state = await stateOfPart(setup, part);
    const { people, ...changeSet } = await change.on(state);
    if (!people) return undefined;
    const plan = await planRun(session, run, state, { ...changeSet, people: undefined });
    // Aliases that are found to be one person have their whole history derived again.
    if (plan.from < part.since) return undefined;

    if (new Relations(plan.claimSet, plan.frame.branch).reachEveryone(people, changeSet.former))
      return undefined;
    const { size } = part;
    await addNamesakes(part, plan, session.tenant.now);
    await widen(part, plan);
    if (part.size === size) return withTheRest(session, run, plan);
  }
  return undefined;
}

async function gather({ tx, tenant }: Session, setup: Setup, change: SmallChange): Promise<Part> {
  const { accounts, sources, calendar } = setup;
  const { people = [], at = FOREVER } = change.named ?? {};
  const from = Math.min(at, earliest(change.claims.map(({ changedFrom }) => changedFrom)));
  const linkHolds = await loadHolds(tx, tenant.id);
  const retried = linkHolds.filter((hold) => isOpenTo(hold, from));
  const since = Math.floor(earliest([from, tenant.now, ...retried.map((hold) => hold.from)]));
  const ground = { tx, tenantId: tenant.id, saIds: accounts.map(({ id }) => id), since };
  const part = new Part({ ...ground, sources, calendar, most: change.most });

  const filed = await listTreeFindings(tx, tenant.id);
  const findings = [...filed, ...linkHolds.map(({ finding }) => finding)];
  const roots = accounts.flatMap((account) => account.roots.map(({ personId }) => personId));
  const mappedRoots = sources.flatMap(({ policies }) => policies.flatMap(({ value }) => value.root ?? []));

  await part.addAround(change.claims);
  await part.add({
    aliases: [PLACEHOLDER, ...linkHolds.map(({ alias }) => alias)].concat(workersOf(findings), people),
    ids: roots.concat(await loadWitnesses(ground, roots, [since, tenant.now])),
    terms: [OWNERS, ...mappedRoots.flatMap(holds)],
  });
  await part.addOverridden({ forAll: true });
  await part.complete();
  await part.open(change.claims.map(({ key }) => key).concat(workersOf(findings.filter(isError))));
  await part.complete();
  return part;
}

/** For those whose name, hire date or team changes, and for all who look alike: one more can join or break up their group. */
function addNamesakes(part: Part, plan: Plan, now: Instant): Promise<void> {
  const { present, revisions, claimSet, storedPresent, frame, persons, links } = plan;
  const alike = workersOf(present.findings.filter(({ code }) => code === "possible_duplicate"));
  const always = new Set([...alike, ...links.map(({ alias }) => claimSet.personOf(alias))]);
  // Someone who waits has no link, but may have a manager.
  const managers = new Map<PersonKey, PersonKey>();
  for (const { key, manager } of present.workers.values()) if (manager) managers.set(key, manager.key);
  const [before, after] = [
    directoryAt(storedPresent, frame, now),
    { people: present.directory.people, managers },
  ];
  const bearers = [...new Set([...always, ...peopleIn(allOf(revisions))])].flatMap((key) => {
    const [old, next] = [bearerIn(before, key), bearerIn(after, key)];
    return isDeepStrictEqual(old, next) && !always.has(key) ? [] : [old ?? [], next ?? []].flat();
  });
  return part.addNamesakes(bearers, persons, now);
}

/** Takes in those below anyone whose history changes or who has no place, and all of an SA whose head is in doubt. */
async function widen(part: Part, plan: Plan): Promise<void> {
  const { present, revisions, claimSet, frame } = plan;
  const homes = homesOf(present.directory);
  const unplaced = [...present.workers.values()].filter(
    ({ key, employed, reading }) => !homes.has(key) && (employed || reading.kind === "upcoming"),
  );
  const people = [...peopleIn(allOf(revisions)), ...unplaced.map(({ key }) => key)];
  await part.open(people.flatMap((key): readonly PersonKey[] => claimSet.identities.aliasesOf(key)));

  const sas = [...plan.unsteady, ...frozenSince(frame.frozenUntil, part.since), ...withParentInDoubt(plan)];
  await part.add({
    terms: sas.flatMap((sa) => (sa === frame.branch ? [livesIn(sa), livesIn()] : livesIn(sa))),
  });
  if (sas.length > 0) await part.addOverridden({ inSas: sas });
  await part.complete();
}

/** Any of an SA's rows may name its parent. */
function withParentInDoubt({ present, frame }: Plan): string[] {
  const moved = [...present.directory.accounts].filter(
    ([sa, { parent }]) => frame.parents.get(sa) !== parent,
  );
  const disputed = present.findings
    .filter(({ code }) => code === "unreadable_value")
    .flatMap(({ sa }) => sa ?? []);
  return moved.map(([sa]) => sa).concat(disputed);
}

/**
 * Adds what the people outside count for. The part is first verified as it stood before the run: should
 * that not give what is stored, it lacks somebody, and the plan is not to be trusted.
 */
async function withTheRest(session: Session, run: Run, plan: Plan): Promise<Plan | undefined> {
  const { tally, nextChangeAt } = session.tenant;
  const old = await planRun(session, run, plan.state, { people: undefined, from: FOREVER });
  const isFaithful =
    peopleIn(allOf(old.revisions)).size === 0 &&
    old.tally.held === tally?.held &&
    old.tally.waiting === tally.waiting;
  // If the next change was the part's and is gone, only everyone can tell which is next.
  const losesNextChange = old.nextChangeAt === nextChangeAt && plan.nextChangeAt > nextChangeAt;
  if (!isFaithful || losesNextChange) return undefined;

  const outside = shiftTally(tally, old.tally, -1);
  return {
    ...plan,
    outside,
    tally: shiftTally(outside, plan.tally, 1),
    nextChangeAt: Math.min(plan.nextChangeAt, nextChangeAt),
  };
}
