import { covers, earliest, FOREVER, type Instant, through } from "../../platform/time/instant.js";
import { hasChanges } from "../verify/changes.js";
import type { Directory } from "../verify/directory.js";
import { workersOf } from "../verify/finding.js";
import { type Verdict, verify } from "../verify/verify.js";
import type { ClaimSet } from "./claim-set.js";
import { type DatedFinding, listDatedFindings, reaches } from "./dated-findings.js";
import { type ChangeSet, type Derived, deriveForAll, deriveInScope, isMost } from "./derive.js";
import type { FrozenUntil } from "./freezes.js";
import { directoryAt, type Frame, type History, overlay } from "./history.js";
import { type Hold, heldPeriods, isOpenTo } from "./holds.js";
import { addCaretakers } from "./record.js";
import { Relations } from "./relations.js";
import { type Revisions, reviseHistory } from "./revision.js";
import type { HistoryReader } from "./scope.js";
import { type Ending, heldLinksAt } from "./sweep.js";
import { type TenantTally, tallyTenant } from "./tenant-tally.js";

/** A tenant as it is stored, but for its claim set, which has taken in the news. */
export interface CurrentState {
  claimSet: ClaimSet;
  frame: Frame;
  reader: HistoryReader;
  holds: readonly Hold[];
  findings: readonly DatedFinding[];
  now: Instant;
  /** The claim set and the reader have only a part of the tenant. */
  isPart?: boolean;
}

/** All that follows from a run. Nothing of it is written yet. */
export interface Recomputed {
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
  frozenUntil: FrozenUntil;
  tally: TenantTally;
  /** When something that is claimed next takes effect. */
  nextChangeAt: Instant;
  /** By id, for each override that was judged afresh. Undefined if it has not ended by now. */
  endings: Map<number, Ending | undefined>;
  /** The present directory, as far as it was derived afresh. */
  derivedPresent: Directory;
  /** What is stored of everyone, now. */
  storedPresent: History;
  /** The SAs whose root turned on people who may have been left out. */
  unsteady: Set<string>;
}

/**
 * Derives the history that follows from the claim set, as far as the news can have changed it.
 * `meanwhile` is started once nothing more need be read, and runs while Node computes.
 */
export async function recompute(
  standing: CurrentState,
  changeSet: ChangeSet,
  meanwhile?: () => Promise<void>,
): Promise<Recomputed> {
  const { claimSet, frame, reader, now, isPart } = standing;
  const retried = standing.holds.filter((hold) => isOpenTo(hold, changeSet.changedFrom));
  const since = Math.floor(earliest([changeSet.changedFrom, now, ...retried.map(({ from }) => from)]));
  const relations = new Relations(claimSet, frame.branch);
  // A part has all whom a finding names now, but not those whom one named in the past.
  const hasAllRivals = isPart && since >= changeSet.undatedAt;
  const replay = { claimSet, relations, frame, since, now, focus: changeSet.focus, isPart, hasAllRivals };

  if (
    changeSet.people &&
    !isMost(changeSet.people.length, claimSet) &&
    !relations.reachEveryone(changeSet.people, changeSet.former)
  ) {
    const troubled = [
      ...retried.map(({ finding }) => finding),
      ...standing.findings.filter((one) => reaches(one, since)),
    ];
    const seeds = [...changeSet.people, ...workersOf(troubled)].map((alias) => claimSet.personOf(alias));
    const derived = await deriveInScope(standing, changeSet, replay, seeds);
    const storedPresent = derived && (await reader.load(undefined, now, now));
    const present = storedPresent && verifyPresent(derived, storedPresent);
    // Everyone's present is verified in any case. Should that not agree, the change reached further.
    if (present && !hasChanges(present.changes)) {
      await meanwhile?.();
      return conclude(derived, { present, storedPresent }, standing, changeSet);
    }
  }

  const stored = await reader.load(undefined, since);
  const [, derived] = await Promise.all([
    meanwhile?.(),
    Promise.resolve().then(() => deriveForAll({ ...replay, stored }, standing.holds, changeSet)),
  ]);
  return conclude(derived, { present: derived.present, storedPresent: stored }, standing, changeSet);
}

function verifyPresent(derived: Derived, storedPresent: History): Verdict {
  const { claimSet, frame, now, scope = new Set() } = derived.replay;
  const at = through(now);
  const history = overlay(storedPresent, derived.history, scope);
  const published = directoryAt(history, { ...frame, roots: derived.roots }, now);
  const heldLinks = heldLinksAt(heldPeriods(derived.holds, claimSet), at);
  const endings = endingsOf(derived);
  const overrides = claimSet.overrides.filter((override) => {
    const endedAt = endings.has(override.id) ? (endings.get(override.id)?.at ?? FOREVER) : override.endedAt;
    return covers(override, at) && endedAt > now;
  });
  const verdict = verify({ ...claimSet.evidenceAt(at), published, heldLinks }, overrides);
  // The parents of SAs are no part of history.
  return { ...verdict, changes: { ...verdict.changes, accounts: [] } };
}

function endingsOf({ endings, replay }: Derived): Recomputed["endings"] {
  const { claimSet, scope, since, now } = replay;
  const judged = claimSet.overrides.filter(
    ({ worker, endedAt }) => endedAt >= since && (scope?.has(claimSet.personOf(worker)) ?? true),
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
  { present, storedPresent }: Pick<Recomputed, "present" | "storedPresent">,
  standing: CurrentState,
  changeSet: ChangeSet,
): Recomputed {
  const { replay, history: after, roots, focused, holds, frozenUntil } = derived;
  const { frame, stored: before } = replay;
  const newSas = [...present.directory.accounts.keys()].filter((sa) => !frame.parents.has(sa));
  const sas = new Set([...before.members.keys(), ...after.members.keys(), ...newSas]);
  addCaretakers(
    before,
    frame.roots,
    [...sas].filter((sa) => frame.parents.has(sa)),
  );
  addCaretakers(after, roots, sas);
  const coming = replay.claimSet.changesAfter(through(replay.now));
  const releases = holds.map(({ until }) => until).filter((until) => until > replay.now);

  return {
    before,
    after,
    revisions: reviseHistory(before, after),
    present,
    focused,
    findings: listDatedFindings({ ...derived, present }, standing.findings, replay, changeSet),
    holds,
    frozenUntil,
    tally: tallyTenant(present, coming.people),
    nextChangeAt: Math.min(coming.first, earliest(releases)),
    endings: endingsOf(derived),
    derivedPresent: derived.present.directory,
    storedPresent,
    unsteady: derived.unsteady,
  };
}
