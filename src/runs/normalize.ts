import { readRoster } from "../../mappings/read-roster.js";
import type { Roster } from "../../mappings/roster.js";
import { withdrawAbsent } from "../claims/absences.js";
import { collectClaims } from "../claims/collect.js";
import { saveLines, workersListedSince } from "../claims/lines.js";
import { completePartialRows } from "../claims/partial.js";
import { notesOnPolicy, policyOf } from "../claims/policy.js";
import { loadClaimsInForce, loadDigests, stageClaims } from "../claims/store.js";
import { type Database, inTransaction, type Transaction, whileComputing } from "../db/database.js";
import { getSource, type Source } from "../tenants/sources.js";
import { type Claim, digestOf } from "../verify/claim.js";
import { requireCompatibleLayout } from "./layout-drift.js";
import { getPayload } from "./payloads.js";
import type { OnProgress } from "./progress.js";
import { hasNewerCompleteRun, lockRun, type Staging, type SyncRun, saveStaging } from "./runs.js";

export interface StagedRun {
  staging: Staging;
  /** Those that differ from the claims in force. */
  claims: Claim[];
}

/**
 * Reads a run's payload into claims, and gives those that it stored. It takes no lock on the
 * tenant, so other runs go on meanwhile.
 */
export function normalizeRun(
  database: Database,
  runId: number,
  onProgress: OnProgress,
): Promise<Claim[] | undefined> {
  return inTransaction(database, async (tx) => {
    const run = await lockRun(tx, runId);
    if (run.kind === "decision" || run.status !== "received" || run.staging) return undefined;
    return (await stageRun(tx, run, onProgress)).claims;
  });
}

/** Stores the claims of a run that differ from those in force. */
export async function stageRun(tx: Transaction, run: SyncRun, onProgress: OnProgress): Promise<StagedRun> {
  const source = await getSource(tx, run.tenantId, run.source);
  const partial = run.kind === "incremental";
  const payload = await getPayload(tx, run.payloadId);
  const roster = await readRoster(payload, run.request, {
    previous: source.layout ?? undefined,
    partial,
    onProgress: (bytes) => onProgress({ step: "reading", fraction: bytes / payload.size }),
  });

  onProgress({ step: "comparing" });
  const outdated = await hasNewerCompleteRun(tx, run);
  if (!outdated) await requireCompatibleLayout(tx, source, run, roster.layout, payload.name);
  const rows = partial ? await completeRows(tx, source, roster) : roster.rows;
  const { claims, lines } = collectClaims(source.name, rows);
  const changed = outdated ? [] : await findChangedClaims(tx, source, run, claims, roster.strayCells);
  await stageClaims(tx, run.id, changed);
  await saveLines(tx, run.id, lines);

  const policy = policyOf(run.request, roster.layout, partial ? source.policy : null);
  const notes = [...roster.layout.notes, ...(partial ? [] : notesOnPolicy(policy, claims))];
  const staging: Staging = {
    basedOn: source.lastRunId,
    rows: roster.rows.length,
    layout: { ...roster.layout, notes },
    policy,
    outdated,
  };
  await saveStaging(tx, run.id, staging);
  return { staging, claims: changed };
}

async function completeRows(tx: Transaction, source: Source, roster: Roster): Promise<Roster["rows"]> {
  const named = roster.rows.flatMap(({ record }) => record.id ?? []);
  return completePartialRows(roster, await loadClaimsInForce(tx, source, named));
}

async function findChangedClaims(
  tx: Transaction,
  source: Source,
  run: SyncRun,
  claims: Claim[],
  strayCells: string[],
): Promise<Claim[]> {
  if (source.lastRunId === null) return claims;
  const [unlisted, digests] = await whileComputing(loadDigests(tx, source.id), () =>
    claims.map(({ records }) => digestOf(records)),
  );
  const changed = claims.filter(({ workerId }, index) => {
    const isKnown = unlisted.get(workerId) === digests[index];
    unlisted.delete(workerId);
    return !isKnown;
  });

  const isComplete = run.kind === "full" && unlisted.size > 0;
  const missing = isComplete ? await loadClaimsInForce(tx, source, [...unlisted.keys()]) : [];
  const newer = await workersListedSince(tx, source.id, run.capturedAt);
  return [...changed, ...withdrawAbsent(missing, claims, strayCells)].filter(
    (claim) => !newer.has(claim.workerId),
  );
}
