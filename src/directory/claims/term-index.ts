// The column `claims.terms`, by which a change finds the people whom it can affect.

import { crc32 } from "node:zlib";
import { managerReferencesIn } from "../../../mappings/managers/keys.js";
import { type ClaimHistory, valuesEverStated } from "../../engine/claims/statements.js";
import { givesManagerName, type Term, termsOf } from "../../engine/claims/terms.js";
import { type PersonKey, personKey } from "../../engine/verify/directory.js";
import { type Queryable, selectOne, selectTuples, type Transaction } from "../../platform/db/database.js";

/** The values of `runs.term_level`. */
export const TERM_LEVELS = { withoutNames: 1, withNames: 2 } as const;

/** No id or address has such a character. */
const NAME_LIKE = /[^\w@.+:#/-]/;

function hashesOf(tenantId: number, terms: Term[]): number[] {
  return terms.map((term) => crc32(term, tenantId) | 0);
}

type TermsOf = (claim: ClaimHistory) => number[];

/** Gives what to store in the column for a claim of this run. */
export async function termsFor(db: Queryable, runId: number, level: number): Promise<TermsOf> {
  const { id } = await selectOne<{ id: number }>(db, "select tenant_id as id from runs where id = $1", [
    runId,
  ]);
  return (claim) => hashesOf(id, termsOf(claim, level === TERM_LEVELS.withNames));
}

/** The same for a caller who is about to store the terms of all of the run's claims. */
export async function startTerms(tx: Transaction, runId: number, level: number): Promise<TermsOf> {
  await tx.query("update runs set term_level = $2 where id = $1", [runId, level]);
  return termsFor(tx, runId, level);
}

/** A guess that saves work later. Names that prove to be needed after all are added then. */
export function likelyLevelOf(claims: readonly ClaimHistory[]): number {
  const usesNames = claims.some((claim) =>
    valuesEverStated(claim).some(
      (row) =>
        managerReferencesIn(row).some((reference) => NAME_LIKE.test(reference)) || givesManagerName(row),
    ),
  );
  return usesNames ? TERM_LEVELS.withNames : TERM_LEVELS.withoutNames;
}

/** The aliases whose claims in force have any of these terms, and now and then another. */
export async function findByTerms(
  db: Queryable,
  tenantId: number,
  terms: Term[],
  most?: number,
): Promise<PersonKey[]> {
  if (terms.length === 0) return [];
  // "offset 0" keeps each look-up to its own index, whatever the statistics say.
  const found = await selectTuples<[string, string]>(
    db,
    `select distinct (select name from sources where id = source_id), worker_id
     from unnest($2::integer[]) as wanted (term), lateral (
       select source_id, worker_id
       from (
         select run_id, worker_id from claims where terms @> array[term] and superseded_by is null offset 0
       ) as claim,
       lateral (select tenant_id, source_id, status from runs where id = claim.run_id offset 0) as run
       where tenant_id = $1 and status in ('published', 'undone')
       limit $3
     ) as found`,
    [tenantId, hashesOf(tenantId, terms), most],
  );
  return found.map(([source, workerId]) => personKey(source, workerId));
}
