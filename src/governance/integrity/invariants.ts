import { findDamagedPayloads } from "../../ingest/runs/payloads.js";
import { type Database, inTransaction, selectAll } from "../../platform/db/database.js";
import { OF_ACCOUNTS, PRESENT } from "./accounts.js";
import { HISTORY } from "./history.js";
import { OF_OPERATIONS } from "./operations.js";
import { OF_PEOPLE } from "./people.js";
import { findUnfounded } from "./replay.js";
import { findUnreportedRoleFaults } from "./roles.js";

export interface InvariantResult {
  invariant: string;
  /** Some of the workers, SAs or files that break it. Empty when it holds. */
  violations: string[];
}

const MOST_EXAMPLES = 20;

/** Statistics may take a new tenant for a row or two, and a plan made for that compares each with each. */
const PLAN_AS_WRITTEN = `
  set local enable_nestloop = off;
  set local enable_mergejoin = off;
  set local join_collapse_limit = 1`;

/** Each query takes the tenant's id, and gives names. */
const QUERIES = [
  ...Object.entries(OF_PEOPLE).map(([invariant, people]) => ({
    invariant,
    sql: `${HISTORY} select worker_id from persons where id in (${people})`,
  })),
  ...Object.entries({ ...OF_ACCOUNTS, ...OF_OPERATIONS }).map(([invariant, accounts]) => ({
    invariant,
    sql: `${PRESENT} ${accounts}`,
  })),
];

/** Checks the stored rows themselves, trusting neither the verifier nor the triggers, and then replays the claims. */
export async function auditTenant(database: Database, tenantId: number): Promise<InvariantResult[]> {
  const results = await inTransaction(database, async (tx) => {
    await tx.query(PLAN_AS_WRITTEN);
    const found: InvariantResult[] = [];
    for (const { invariant, sql } of QUERIES) {
      const rows = await selectAll<{ name: string }>(
        tx,
        `select name from (${sql}) as broken (name) order by name limit ${MOST_EXAMPLES}`,
        [tenantId],
      );
      found.push({ invariant, violations: rows.map((row) => row.name) });
    }
    return found;
  });

  const { unfounded, unreported, damaged } = await inTransaction(database, async (tx) => {
    await tx.query("set transaction isolation level repeatable read");
    return {
      unfounded: await findUnfounded(tx, tenantId),
      unreported: await findUnreportedRoleFaults(tx, tenantId),
      damaged: await findDamagedPayloads(tx, tenantId),
    };
  });
  return [
    ...results,
    { invariant: "Every broken role rule has a finding", violations: unreported.slice(0, MOST_EXAMPLES) },
    { invariant: "The history is what the claims give", violations: unfounded.slice(0, MOST_EXAMPLES) },
    {
      invariant: "Every payload matches its checksum",
      violations: damaged.slice(0, MOST_EXAMPLES).map(({ name }) => name),
    },
  ];
}

export function allHold(results: InvariantResult[]): boolean {
  return results.every(({ violations }) => violations.length === 0);
}
