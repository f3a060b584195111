import type { Roster } from "../../mappings/roster.js";
import { changeClaims, type Listings, type StoredClaim } from "../claims/changes.js";
import { collectClaims } from "../claims/collect.js";
import { KnownClaims } from "../claims/known.js";
import { saveLines, workersListedSince } from "../claims/lines.js";
import { notesOnPolicy } from "../claims/policy.js";
import type { Arrival } from "../claims/restate.js";
import type { Dating } from "../claims/statements.js";
import { stageClaims } from "../claims/store.js";
import { type Database, inTransaction, type Transaction, whileComputing } from "../db/database.js";
import { getSource } from "../tenants/sources.js";
import { getTenant } from "../tenants/tenants.js";
import { Calendar } from "../time/calendar.js";
import { earliest, type Instant } from "../time/instant.js";
import { countErased, lockErasures } from "../tombstones/marks.js";
import { type Claim, digestOf } from "../verify/claim.js";
import type { Delivery } from "./delivery.js";
import { type Reading, readRows } from "./delivery.js";
import type { OnProgress } from "./progress.js";
import {
  findNextCompleteRun,
  getRun,
  hasNewerCompleteRun,
  isScim,
  isSync,
  lockRun,
  type Staging,
  type SyncRun,
  saveStaging,
  validTimeOf,
} from "./runs.js";
import { readScim } from "./scim-roster.js";

export interface StagedRun {
  staging: Staging;
  /** Those that differ from the claims in force. */
  claims: StoredClaim[];
}

/**
 * Reads a run's payload into claims, and gives those that it stored. It takes no lock on the
 * tenant, so other runs go on meanwhile.
 */
export function normalizeRun(
  database: Database,
  runId: number,
  onProgress: OnProgress,
): Promise<StoredClaim[] | undefined> {
  return inTransaction(database, async (tx) => {
    await lockErasures(tx, (await getRun(tx, runId)).tenantId, "shared");
    const run = await lockRun(tx, runId);
    if (!isSync(run) || run.status !== "received" || run.staging) return undefined;
    return (await stageRun(tx, run, onProgress)).claims;
  });
}

/** Stores the claims of a run that differ from those in force. */
export async function stageRun(tx: Transaction, run: SyncRun, onProgress: OnProgress): Promise<StagedRun> {
  const source = await getSource(tx, run.tenantId, run.source);
  const calendar = new Calendar((await getTenant(tx, run.tenantId)).timeZone);
  const outdated = await hasNewerCompleteRun(tx, run);
  const reading = { tx, source, calendar, run, outdated, onProgress };
  const delivery = await (isScim(run) ? readScim(reading) : readRows(reading));

  onProgress({ step: "comparing" });
  const arrival = await arrivalOf(tx, run, delivery, calendar);
  const { claims, lines } = collectClaims(source.name, await delivery.complete(arrival));
  const known = new KnownClaims(tx, reading, delivery.renames);
  const listings = outdated ? undefined : await findListings(reading, known, claims, delivery);
  const inQuestion = listings && source.lastRunId !== null ? idsIn(listings) : [];
  const changed = listings ? changeClaims(await known.load(inQuestion), listings, arrival) : [];
  await stageClaims(tx, run.id, changed);
  await saveLines(tx, run.id, lines);

  const { layout, policy } = delivery;
  const notes = [...layout.notes, ...(arrival.complete ? notesOnPolicy(policy, claims) : [])];
  const staging: Staging = {
    basedOn: source.lastRunId,
    rows: delivery.rows.length,
    layout: { ...layout, notes },
    policy,
    policyFrom: firstInstantOf(delivery, arrival),
    timeZone: calendar.zone,
    outdated,
    erased: await countErased(tx, run.tenantId),
    doubts: delivery.doubts,
    renames: delivery.renames && [...delivery.renames],
  };
  await saveStaging(tx, run.id, staging);
  return { staging, claims: changed };
}

async function arrivalOf(
  tx: Transaction,
  run: SyncRun,
  { layout }: Roster,
  calendar: Calendar,
): Promise<Arrival> {
  const datingOf = (dated: SyncRun): Dating => {
    const from = validTimeOf(dated);
    return { from, on: dated.effectiveAt ? calendar.dateStartingAt(from) : undefined, run: run.id };
  };
  const next = await findNextCompleteRun(tx, run);
  return {
    dating: datingOf(run),
    calendar,
    complete: run.kind === "full",
    columns: new Set(Object.keys(layout.columns)),
    nextComplete: next && datingOf(next),
  };
}

function firstInstantOf({ rows }: Roster, { columns, dating, calendar }: Arrival): Instant {
  const dates = columns.has("effectiveDate") ? rows.flatMap(({ record }) => record.effectiveDate ?? []) : [];
  return earliest([dating.from, ...dates.map((date) => calendar.startOf(date))]);
}

function idsIn({ listed, unlisted }: Listings): string[] {
  return [...listed.map(({ workerId }) => workerId), ...unlisted];
}

/** Leaves out the workers of whom the file plainly says nothing new, and those whom a newer run has listed. */
async function findListings(
  { tx, source, run }: Reading,
  known: KnownClaims,
  all: Claim[],
  { strayCells, isSpared }: Delivery,
): Promise<Listings> {
  if (source.lastRunId === null) return { listed: all, unlisted: [], all, strayCells };
  const newer = await workersListedSince(tx, { ...run, validAt: new Date(validTimeOf(run)) });
  const isOpen = (workerId: string): boolean => !newer.has(workerId);
  if (run.kind !== "full")
    return { listed: all.filter(({ workerId }) => isOpen(workerId)), unlisted: [], all, strayCells };

  const [unlisted, digests] = await whileComputing(known.digests(validTimeOf(run)), () =>
    all.map(({ records }) => digestOf(records)),
  );
  const listed = all.filter(({ workerId }, index) => {
    const isKnown = unlisted.get(workerId) === digests[index];
    unlisted.delete(workerId);
    return !isKnown && isOpen(workerId);
  });
  return {
    listed,
    unlisted: [...unlisted.keys()].filter((id) => isOpen(id) && !isSpared?.(id)),
    all,
    strayCells,
  };
}
