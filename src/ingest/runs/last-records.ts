import type { WorkerRecord } from "../../../mappings/record.js";
import { KnownClaims } from "../../directory/claims/known.js";
import type { ClaimsOf } from "../../directory/claims/store.js";
import { stateAt } from "../../engine/claims/statements.js";
import type { Transaction } from "../../platform/db/database.js";
import { FOREVER } from "../../platform/time/instant.js";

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
