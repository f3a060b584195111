import type { WorkerRecord } from "../../mappings/record.js";
import { copyRows } from "../db/copy.js";
import { type Queryable, selectTuples, type Transaction } from "../db/database.js";
import { type Claim, digestOfText } from "../verify/claim.js";

interface SourceRef {
  id: number;
  name: string;
}

/** Claims of dry, held, rejected and failed runs are stored too, but count for nothing. */
const IN_FORCE = `
  superseded_by is null
  and run_id in (select id from runs where source_id = $1 and status = 'published')`;

/** The digest of each claim in force, less those that are already withdrawn. */
export async function loadDigests(db: Queryable, sourceId: number): Promise<Map<string, string>> {
  const sql = `select worker_id, digest from claims where ${IN_FORCE} and not absent`;
  return new Map(await selectTuples<[string, string]>(db, sql, [sourceId]));
}

export function loadClaimsInForce(db: Queryable, source: SourceRef, workerIds?: string[]): Promise<Claim[]> {
  const condition = workerIds ? `${IN_FORCE} and worker_id = any ($2)` : IN_FORCE;
  return loadClaims(db, source.name, condition, workerIds ? [source.id, workerIds] : [source.id]);
}

export function loadStagedClaims(db: Queryable, source: SourceRef, runId: number): Promise<Claim[]> {
  return loadClaims(db, source.name, "superseded_by is null and run_id = $1", [runId]);
}

/** The source's claims as they would be if the staged ones were published. */
export async function loadClaimsWith(db: Queryable, source: SourceRef, staged: Claim[]): Promise<Claim[]> {
  const inForce = await loadClaimsInForce(db, source);
  if (inForce.length === 0) return staged;
  const replaced = new Set(staged.map((claim) => claim.workerId));
  return [...inForce.filter((claim) => !replaced.has(claim.workerId)), ...staged];
}

async function loadClaims(
  db: Queryable,
  source: string,
  condition: string,
  values: unknown[],
): Promise<Claim[]> {
  const sql = `select worker_id, absent, records::json from claims where ${condition}`;
  const rows = await selectTuples<[string, boolean, WorkerRecord[]]>(db, sql, values);
  return rows.map(([workerId, absent, records]) => ({ source, workerId, absent, records }));
}

/** Replaces what an earlier attempt of the run may have staged. */
export async function stageClaims(tx: Transaction, runId: number, claims: readonly Claim[]): Promise<void> {
  await tx.query("delete from claims where superseded_by is null and run_id = $1", [runId]);
  const columns = ["worker_id", "absent", "digest", "records"];
  const target = { table: "claims", shared: { run_id: runId }, columns };
  await copyRows(tx, target, claims, ({ workerId, absent, records }) => {
    const text = JSON.stringify(records);
    return [workerId, absent, digestOfText(text), text];
  });
}

/** Call it before the run is marked as published. */
export async function supersedeClaims(
  tx: Transaction,
  sourceId: number,
  runId: number,
  staged: readonly Claim[],
): Promise<void> {
  // Not a join: statistics take a new run for one row, and would have each claim compared with each.
  await tx.query(
    `update claims
     set superseded_by = $2
     where ${IN_FORCE} and worker_id = any ($3)`,
    [sourceId, runId, staged.map((claim) => claim.workerId)],
  );
}
