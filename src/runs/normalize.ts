import { readRoster } from "../../mappings/read-roster.js";
import type { Roster } from "../../mappings/roster.js";
import { changeClaims, type Listings, type StoredClaim } from "../claims/changes.js";
import { collectClaims } from "../claims/collect.js";
import { saveLines, workersListedSince } from "../claims/lines.js";
import { completePartialRows } from "../claims/partial.js";
import { notesOnPolicy, policyOf } from "../claims/policy.js";
import type { Arrival } from "../claims/restate.js";
import type { Dating } from "../claims/statements.js";
import { type ClaimsOf, loadClaimsInForce, loadDigests, stageClaims } from "../claims/store.js";
import { type Database, inTransaction, type Transaction, whileComputing } from "../db/database.js";
import { getSource, type Source } from "../tenants/sources.js";
import { getTenant } from "../tenants/tenants.js";
import { Calendar } from "../time/calendar.js";
import { earliest, type Instant } from "../time/instant.js";
import { valueAt } from "../time/schedule.js";
import { type Claim, digestOf } from "../verify/claim.js";
import { requireCompatibleLayout } from "./layout-drift.js";
import { getPayload } from "./payloads.js";
import type { OnProgress } from "./progress.js";
import {
  findNextCompleteRun,
  hasNewerCompleteRun,
  isSync,
  lockRun,
  type Staging,
  type SyncRun,
  saveStaging,
  validTimeOf,
} from "./runs.js";
import { readScimRoster, type ScimRoster, scimPolicyOf, withOtherAccounts } from "./scim-roster.js";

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
    const run = await lockRun(tx, runId);
    if (!isSync(run) || run.status !== "received" || run.staging) return undefined;
    return (await stageRun(tx, run, onProgress)).claims;
  });
}

/** Stores the claims of a run that differ from those in force. */
export async function stageRun(tx: Transaction, run: SyncRun, onProgress: OnProgress): Promise<StagedRun> {
  const source = await getSource(tx, run.tenantId, run.source);
  const of = { source, calendar: new Calendar((await getTenant(tx, run.tenantId)).timeZone) };
  const partial = run.kind === "incremental";
  const payload = await getPayload(tx, run.payloadId);
  const isScim = run.delivery !== "file";
  const roster: ScimRoster = isScim
    ? await readScimRoster(tx, source, payload, run)
    : await readRoster(payload, run.request, {
        previous: source.layout ?? undefined,
        partial,
        onProgress: (bytes) => onProgress({ step: "reading", fraction: bytes / payload.size }),
      });

  onProgress({ step: "comparing" });
  const outdated = await hasNewerCompleteRun(tx, run);
  if (!outdated && !isScim) await requireCompatibleLayout(tx, of, run, roster.layout, payload.name);
  const arrival = await arrivalOf(tx, run, roster, of.calendar);
  const named = partial
    ? await loadKnown(
        tx,
        of,
        roster.rows.flatMap(({ record }) => record.id ?? []),
      )
    : new Map<string, StoredClaim>();
  // A complete pull lists every account, so it is given no earlier ones to carry over.
  const complete = isScim ? withOtherAccounts : completePartialRows;
  const { claims, lines } = collectClaims(
    source.name,
    partial || isScim ? complete(roster.rows, named, arrival) : roster.rows,
  );

  const listings = outdated ? undefined : await findListings(tx, source, run, claims, roster.strayCells);
  const inQuestion = listings && source.lastRunId !== null ? idsIn(listings) : [];
  const changed = listings ? changeClaims(await loadKnown(tx, of, inQuestion), listings, arrival) : [];
  await stageClaims(tx, run.id, changed);
  await saveLines(tx, run.id, lines);

  const policy = policyOf(
    run.request,
    roster.layout,
    partial ? valueAt(source.policies, validTimeOf(run)) : null,
  );
  const notes = [...roster.layout.notes, ...(partial ? [] : notesOnPolicy(policy, claims))];
  const staging: Staging = {
    basedOn: source.lastRunId,
    rows: roster.rows.length,
    layout: { ...roster.layout, notes },
    policy: isScim ? { ...policy, ...scimPolicyOf(run) } : policy,
    policyFrom: firstInstantOf(roster, arrival),
    timeZone: of.calendar.zone,
    outdated,
    doubts: roster.doubts,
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

async function loadKnown(
  tx: Transaction,
  of: ClaimsOf,
  workerIds: string[],
): Promise<Map<string, StoredClaim>> {
  const known = workerIds.length > 0 ? await loadClaimsInForce(tx, of, workerIds) : [];
  return new Map(known.map((claim) => [claim.workerId, claim]));
}

function idsIn({ listed, unlisted }: Listings): string[] {
  return [...listed.map(({ workerId }) => workerId), ...unlisted];
}

/** Leaves out the workers of whom the file plainly says nothing new, and those whom a newer run has listed. */
async function findListings(
  tx: Transaction,
  source: Source,
  run: SyncRun,
  all: Claim[],
  strayCells: string[],
): Promise<Listings> {
  if (source.lastRunId === null) return { listed: all, unlisted: [], all, strayCells };
  const newer = await workersListedSince(tx, { ...run, validAt: new Date(validTimeOf(run)) });
  const isOpen = (workerId: string): boolean => !newer.has(workerId);
  if (run.kind !== "full")
    return { listed: all.filter(({ workerId }) => isOpen(workerId)), unlisted: [], all, strayCells };

  const [unlisted, digests] = await whileComputing(loadDigests(tx, source.id, validTimeOf(run)), () =>
    all.map(({ records }) => digestOf(records)),
  );
  const listed = all.filter(({ workerId }, index) => {
    const isKnown = unlisted.get(workerId) === digests[index];
    unlisted.delete(workerId);
    return !isKnown && isOpen(workerId);
  });
  return { listed, unlisted: [...unlisted.keys()].filter(isOpen), all, strayCells };
}
