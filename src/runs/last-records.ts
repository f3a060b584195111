import type { WorkerRecord } from "../../mappings/record.js";
import { KnownClaims } from "../claims/known.js";
import { stateAt } from "../claims/statements.js";
import type { ClaimsOf } from "../claims/store.js";
import type { Transaction } from "../db/database.js";
import { FOREVER } from "../time/instant.js";

/** The latest that a source has said of these workers. Those whom it no longer lists have none. */
export async function loadLastRecords(
  tx: Transaction,
  of: ClaimsOf,
  workerIds: string[],
): Promise<WorkerRecord[]> {
  const claims = await new KnownClaims(tx, of).load(workerIds);
  return [...claims.values()].flatMap(({ statements }) => {
    const state = stateAt(statements, FOREVER);
    return state && !state.absent ? state.records : [];
  });
}
