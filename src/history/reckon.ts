import type { ClaimHistory } from "../claims/statements.js";
import { covers, earliest, FOREVER, type Instant, through } from "../time/instant.js";
import { hasChanges } from "../verify/changes.js";
import type { Directory, PersonKey } from "../verify/directory.js";
import { workersOf } from "../verify/finding.js";
import type { Tally } from "../verify/tally.js";
import { type Verdict, verify } from "../verify/verify.js";
import { type DatedFinding, listDatedFindings, reaches } from "./dated-findings.js";
import { directoryAt, type Frame, type History, overlay } from "./history.js";
import { type Hold, heldPeriods, isOpenTo, type Occasion, sweepWithHolds } from "./holds.js";
import type { Ledger } from "./ledger.js";
import { addCaretakers, rootsWith } from "./record.js";
import { Relations } from "./relations.js";
import { peopleIn, type Revisions, reviseHistory } from "./revision.js";
import { type HistoryReader, Scope } from "./scope.js";
import { type Course, type Ending, heldLinksAt, type Sweep } from "./sweep.js";

/** What a run changes in the ledger. */
export interface News extends Occasion {
  /** Whom it is about. Everyone, if undefined. */
  people: readonly PersonKey[] | undefined;
  /** The claims that it supersedes. */
  former: readonly ClaimHistory[];
  /** The instant that its report speaks of. */
  focus: Instant;
}

/** A tenant as it is stored, but for its ledger, which has taken in the news. */
export interface Standing {
  ledger: Ledger;
  frame: Frame;
  reader: HistoryReader;
  holds: readonly Hold[];
  findings: readonly DatedFinding[];
  now: Instant;
}

export interface TenantTally extends Tally {
  /** People with a change that is still to take effect. */
  scheduled: number;
}

/** All that follows from a run. Nothing of it is written yet. */
export interface Reckoning {
  /** The stretch of history that was derived afresh, as it is stored and as it is to be. */
  before: History;
  after: History;
  revisions: Revisions;
  /** The verdict on everyone, now. */
  present: Verdict;
  /** The verdict at the news's focus, on all whom it touches. */
  focused: Verdict;
  findings: DatedFinding[];
  holds: Hold[];
  tally: TenantTally;
  /** When something that is claimed next takes effect. */
  nextChangeAt: Instant;
  /** By id, for each override that was judged afresh. Undefined if it has not ended by now. */
  endings: Map<number, Ending | undefined>;
  /** The present directory, as far as it was derived afresh. */
  derivedPresent: Directory;
  /** What is stored of everyone, now. */
  storedPresent: History;
}

type Derived = Sweep & { holds: Hold[]; course: Course; roots: Frame["roots"] };

const MOST_WIDENINGS = 6;
/** Below this many people, taking a part of a tenant costs next to nothing either way. */
const SMALL = 1000;

/**
 * Derives the history that follows from the ledger, as far as the news can have changed it.
 * `meanwhile` is started once nothing more need be read, and runs while Node computes.
 */
export async function reckon(
  standing: Standing,
  news: News,
  meanwhile?: () => Promise<void>,
): Promise<Reckoning> {
  const { ledger, frame, reader, now } = standing;
  const retried = standing.holds.filter((hold) => isOpenTo(hold, news.changedFrom));
  const since = Math.floor(earliest([news.changedFrom, now, ...retried.map(({ from }) => from)]));
  const relations = new Relations(ledger, frame.branch);
  const course = { ledger, relations, frame, since, now, focus: news.focus };

  if (news.people && !isMost(news.people.length, ledger)) {
    const troubled = [
      ...retried.map(({ finding }) => finding),
      ...standing.findings.filter((one) => reaches(one, since)),
    ];
    const seeds = [...news.people, ...workersOf(troubled)].map((alias) => ledger.personOf(alias));
    const derived = await deriveInScope(standing, news, course, seeds);
    const storedPresent = derived && (await reader.load(undefined, now, now));
    const present = storedPresent && verifyPresent(derived, storedPresent);
    // Everyone's present is verified in any case. Should that not agree, the change reached further.
    if (present && !hasChanges(present.changes)) {
      await meanwhile?.();
      return conclude(derived, { present, storedPresent }, standing, news);
    }
  }

  const stored = await reader.load(undefined, since);
  const [, derived] = await Promise.all([
    meanwhile?.(),
    Promise.resolve().then(() => derive({ ...course, scope: undefined, stored }, standing, news)),
  ]);
  return conclude(derived, { present: derived.present, storedPresent: stored }, standing, news);
}

function isMost(count: number, ledger: Ledger): boolean {
  const all = ledger.entries.claims.length;
  return count >= all || (count > SMALL && count * 4 > all);
}

function derive(course: Course, { holds }: Standing, news: News): Derived {
  const { frame, scope, since } = course;
  const result = sweepWithHolds(course, holds, news);
  const roots = rootsWith(
    frame.roots,
    result.history,
    ({ to, value }) => to >= since && (scope?.has(value) ?? true),
  );
  return { ...result, course, roots };
}

/** Widens the scope until the history at its edge comes out as it is stored. Undefined if that takes most people. */
async function deriveInScope(
  standing: Standing,
  news: News,
  course: Omit<Course, "scope" | "stored">,
  seeds: PersonKey[],
): Promise<Derived | undefined> {
  const { ledger, relations } = course;
  const scope = new Scope({ ...course, reader: standing.reader });
  const formerManagers = news.former.flatMap((claim) => scope.follow(claim));
  let added = [
    ...seeds,
    ...formerManagers,
    ...relations.fixtures(),
    ...(await scope.reportsOf(seeds, news.former)),
  ];

  for (
    let round = 0;
    round < MOST_WIDENINGS && !isMost(scope.people.size + added.length - SMALL, ledger);
    round += 1
  ) {
    await scope.add(added);
    const derived = derive({ ...course, scope: scope.people, stored: scope.stored }, standing, news);
    const moved = peopleIn([...reviseHistory(scope.stored, derived.history).members.values()]);
    const residents = [...derived.unsteady].flatMap((sa) =>
      scope.sas.has(sa) ? relations.residentsOf(sa) : [],
    );
    added = [...(await scope.reportsOf([...moved])), ...residents.filter((key) => !scope.people.has(key))];
    if (added.length === 0) return derived;
  }
  return undefined;
}

function verifyPresent(derived: Derived, storedPresent: History): Verdict {
  const { ledger, frame, now, scope = new Set() } = derived.course;
  const at = through(now);
  const history = overlay(storedPresent, derived.history, scope);
  const published = directoryAt(history, { ...frame, roots: derived.roots }, now);
  const heldLinks = heldLinksAt(heldPeriods(derived.holds, ledger), at);
  const endings = endingsOf(derived);
  const overrides = ledger.overrides.filter((override) => {
    const endedAt = endings.has(override.id) ? (endings.get(override.id)?.at ?? FOREVER) : override.endedAt;
    return covers(override, at) && endedAt > now;
  });
  const verdict = verify({ ...ledger.evidenceAt(at), published, heldLinks }, overrides);
  // The parents of SAs are no part of history.
  return { ...verdict, changes: { ...verdict.changes, accounts: [] } };
}

function endingsOf({ endings, course }: Derived): Reckoning["endings"] {
  const { ledger, scope, since, now } = course;
  const judged = ledger.overrides.filter(
    ({ worker, endedAt }) => endedAt >= since && (scope?.has(ledger.personOf(worker)) ?? true),
  );
  return new Map(
    judged.map(({ id }) => {
      const ending = endings.get(id);
      return [id, ending && ending.at <= now ? ending : undefined];
    }),
  );
}

function conclude(
  derived: Derived,
  { present, storedPresent }: Pick<Reckoning, "present" | "storedPresent">,
  standing: Standing,
  news: News,
): Reckoning {
  const { course, history: after, roots, focused, holds } = derived;
  const { frame, stored: before } = course;
  const newSas = [...present.directory.accounts.keys()].filter((sa) => !frame.parents.has(sa));
  const sas = new Set([...before.members.keys(), ...after.members.keys(), ...newSas]);
  addCaretakers(
    before,
    frame.roots,
    [...sas].filter((sa) => frame.parents.has(sa)),
  );
  addCaretakers(after, roots, sas);
  const coming = course.ledger.changesAfter(through(course.now));
  const releases = holds.map(({ until }) => until).filter((until) => until > course.now);

  return {
    before,
    after,
    revisions: reviseHistory(before, after),
    present,
    focused,
    findings: listDatedFindings({ ...derived, present }, standing.findings, course, news),
    holds,
    tally: { ...present.tally, scheduled: coming.people },
    nextChangeAt: Math.min(coming.first, earliest(releases)),
    endings: endingsOf(derived),
    derivedPresent: derived.present.directory,
    storedPresent,
  };
}
