// Decides whether a sync changes too much to be published without an operator.

import type { StoredClaim } from "../../engine/claims/changes.js";
import { stateAt } from "../../engine/claims/statements.js";
import type { ChangeLimits } from "../../engine/verify/change-limits.js";
import type { PersonKey } from "../../engine/verify/directory.js";
import { type SyncRun, validTimeOf } from "../../ingest/runs/runs.js";
import type { Transaction } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { formatId } from "../../platform/ids.js";
import { through } from "../../platform/time/instant.js";
import { findLostLastRows, findRunOfSameFile } from "./files.js";
import { findBreaches, isRemoval, measuresOf, type PersonChange } from "./rule.js";
import type { Cause } from "./spike.js";
import { findRejected, findUnshown, loadDay, type StoredChange } from "./store.js";

/** A sync, and what it would do. */
export interface Proposal {
  run: SyncRun;
  claims: readonly StoredClaim[];
  changes: StoredChange[];
  /** The stated terminations that it would take back. */
  reinstated: PersonChange[];
  /** Whether it lists anyone for the first time. */
  hasNewcomers: boolean;
  limits: ChangeLimits;
  /** How many of the source's people have access before it. */
  countPeople(): number;
  personOf(alias: PersonKey): PersonKey;
}

/** Every reason to hold it. */
export async function findCauses(tx: Transaction, proposal: Proposal): Promise<Cause[]> {
  const { run, changes, hasNewcomers, limits } = proposal;
  // Unreadable rows are held one by one. They count against the rest of their file, if there is any.
  const changesAnyone = hasNewcomers || changes.some(({ kind }) => kind !== "unreadable");
  const repeated = changes.length > 0 && limits.percent < 100 ? await findRejected(tx, run, changes) : [];
  return [
    ...(await findOldFile(tx, proposal)),
    ...(changesAnyone ? await findPassedLimits(tx, proposal) : []),
    ...(await findCutFile(tx, proposal)),
    ...(repeated.length > 0 ? [{ kind: "rejected", changes: repeated } as const] : []),
  ];
}

async function findPassedLimits(tx: Transaction, proposal: Proposal): Promise<Cause[]> {
  const { run, changes, limits } = proposal;
  if (changes.length === 0) return [];
  // Pushes are held user by user, and only a limit on removals may delay the end of someone's access.
  const isPushed = run.delivery === "push" || run.delivery === "withheld";
  const combined = measuresOf(
    changes.filter((one) => !isPushed || !isRemoval(one)),
    limits,
  );
  const measures = measuresOf(changes, limits).flatMap((measure) =>
    measure.name === "combined" ? combined.filter(({ name }) => name === "combined") : measure,
  );
  // The combined limit is for one damaged file. A day of unrelated runs is judged by each kind's own limit.
  const summed = measures.filter(({ name }) => name !== "combined");
  const day = await loadDay(tx, run, summed, changes);
  const gaining = changes.filter(({ kind }) => kind === "returned" || kind === "activated").length;
  const countPopulation = (): number => proposal.countPeople() + day.gone + gaining;
  return findBreaches(measures, day.earlierOf, countPopulation, limits).map((breach) => ({
    kind: "limit",
    breach,
    changes: changes.filter(({ kind, person }) => breach.kinds.includes(kind) && breach.people.has(person)),
  }));
}

async function findCutFile(tx: Transaction, proposal: Proposal): Promise<Cause[]> {
  const { run, claims, changes, limits } = proposal;
  const absences = changes.filter(({ kind }) => kind === "absent");
  if (run.delivery !== "file" || absences.length === 0) return [];
  const absent = claims.filter(({ statements }) => stateAt(statements, through(validTimeOf(run)))?.absent);
  if (absent.length <= limits.people) return [];

  const lost = new Set(await findLostLastRows(tx, run, new Set(absent.map(({ workerId }) => workerId))));
  const cutOff = new Set(
    absent.flatMap(({ workerId, key }) => (lost.has(workerId) ? proposal.personOf(key) : [])),
  );
  const removed = absences.filter(({ person }) => cutOff.has(person));
  const isPastLimit =
    lost.size > limits.people && 100 * removed.length > limits.lastRowsPercent * proposal.countPeople();
  return isPastLimit ? [{ kind: "lastRows", rows: lost.size, changes: removed }] : [];
}

async function findOldFile(tx: Transaction, { run, reinstated, limits }: Proposal): Promise<Cause[]> {
  if (reinstated.length === 0 || limits.returnPercent === 100) return [];
  const runId = await findRunOfSameFile(tx, run);
  return runId === undefined ? [] : [{ kind: "oldFile", runId, changes: reinstated }];
}

/** The tenant may have changed since a run was held. An approval covers only what its finding showed. */
export async function requireShown(tx: Transaction, proposal: Proposal): Promise<void> {
  const { run, changes, limits } = proposal;
  const unshown = await findUnshown(tx, run, changes);
  const nothingEarlier = { others: 0, counted: new Set<PersonKey>() };
  const breaches = findBreaches(
    measuresOf(unshown, limits),
    () => nothingEarlier,
    proposal.countPeople,
    limits,
  );
  const removes = unshown.some(isRemoval);
  if (!removes && breaches.length === 0 && !unshown.some(({ kind }) => kind === "returned")) return;
  const first = run.delivery === "withheld" && run.status === "held" ? "Reject it, and see" : "See";
  throw new InputError(
    `The run would now ${removes ? "remove" : "change"} people whom this finding does not name. Nothing was changed. ` +
      `${first} all that it would do with \`orgline replay ${formatId("run", run.id)}\`.`,
  );
}
