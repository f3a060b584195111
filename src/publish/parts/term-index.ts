import { crc32 } from "node:zlib";
import { type ClaimsOf, pageClaimsOfRuns } from "../../directory/claims/store.js";
import type { ClaimHistory } from "../../engine/claims/statements.js";
import { selectColumn, type Transaction } from "../../platform/db/database.js";
import { type Term, termsOf } from "./terms.js";

function hashesOf(tenantId: number, terms: Term[]): number[] {
  return [...new Set(terms.map((term) => crc32(term, tenantId) | 0))];
}

/** Adds the terms of what a source has published since this was last called. */
export async function catchUpTerms(tx: Transaction, tenantId: number, of: ClaimsOf): Promise<void> {
  await tx.query("select pg_advisory_xact_lock(hashtext('orgline terms'), $1)", [tenantId]);
  const runs = await selectColumn<number>(
    tx,
    `update runs
     set has_terms = true
     where source_id = $1 and status = 'published' and not has_terms
     returning id`,
    [of.source.id],
  );
  if (runs.length === 0) return;
  for await (const claims of pageClaimsOfRuns(tx, of, runs))
    await addTerms(tx, tenantId, of.source.id, claims);
}

async function addTerms(
  tx: Transaction,
  tenantId: number,
  sourceId: number,
  claims: ClaimHistory[],
): Promise<void> {
  const rows = claims.map((claim) => [claim.workerId, hashesOf(tenantId, termsOf(claim))]);
  // "offset 0" has each row found by its index, whatever the statistics say. "on conflict" is far slower.
  await tx.query(
    `insert into claim_terms (term, person_id)
     select added.term::integer, person.id
     from jsonb_array_elements($2) as claim,
          lateral (select id from persons where source_id = $1 and worker_id = claim ->> 0 offset 0) as person,
          jsonb_array_elements(claim -> 1) as added (term)
     where not exists (select from claim_terms where term = added.term::integer and person_id = person.id offset 0)
     order by 1`,
    [sourceId, JSON.stringify(rows)],
  );
}

/** The UUIDs of the aliases that have any of these terms. It stops counting a term's at `most`. */
export async function findByTerms(
  tx: Transaction,
  tenantId: number,
  terms: Term[],
  most?: number,
): Promise<string[]> {
  if (terms.length === 0) return [];
  return selectColumn<string>(
    tx,
    `select distinct person_id
     from unnest($1::integer[]) as wanted (term),
          lateral (select person_id from claim_terms where term = wanted.term limit $2) as found`,
    [hashesOf(tenantId, terms), most],
  );
}
