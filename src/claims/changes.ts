import type { WorkerRecord } from "../../mappings/record.js";
import { FOREVER, type Instant, through } from "../time/instant.js";
import { type Claim, digestOf } from "../verify/claim.js";
import { absenceTest } from "./absences.js";
import { asStated, DatedRows } from "./dated-rows.js";
import { type Arrival, firstDifference, restate, withdraw } from "./restate.js";
import { type ClaimHistory, isSameValue, stateAt } from "./statements.js";

/** A history as it is stored. */
export interface StoredClaim extends ClaimHistory {
  /** The first instant at which it differs from the one that it supersedes. */
  changedFrom: Instant;
  /** The digest of a complete file's dated rows, if listing them again would change nothing. */
  listing?: string;
}

/** What a file says of the workers whose claims it may change. */
export interface Listings {
  listed: readonly Claim[];
  /** The worker ids that a complete file lacks. */
  unlisted: readonly string[];
  /** All that the file lists, and the cells of its misaligned rows. Some may hide an unlisted worker. */
  all: readonly Claim[];
  strayCells: readonly string[];
}

/** The histories that a file changes. `known` is keyed by worker id. */
export function changeClaims(
  known: ReadonlyMap<string, StoredClaim>,
  { listed, unlisted, all, strayCells }: Listings,
  arrival: Arrival,
): StoredClaim[] {
  const changed: StoredClaim[] = [];
  function note(old: StoredClaim | undefined, next: ClaimHistory, listing?: string): void {
    const { key, source, workerId, statements, promised = false } = next;
    const isSame =
      old &&
      isSameValue(old.statements, statements) &&
      (old.promised ?? false) === promised &&
      (listing === undefined || listing === old.listing);
    if (isSame) return;
    const changedFrom = firstDifference(old?.statements ?? [], statements);
    changed.push({ key, source, workerId, statements, promised, changedFrom, listing });
  }

  for (const claim of listed) {
    const old = known.get(claim.workerId);
    const next = restate(old, claim, arrival);
    note(old, next, digestOfHistory(claim.records, next, arrival));
  }

  const isAbsent = unlisted.length > 0 ? absenceTest(all, strayCells) : undefined;
  for (const old of unlisted.flatMap((workerId) => known.get(workerId) ?? [])) {
    const state = stateAt(old.statements, through(arrival.dating.from)) ?? stateAt(old.statements, FOREVER);
    if (isAbsent?.(old.workerId, state?.records ?? [])) note(old, withdraw(old, arrival));
  }
  return changed;
}

function digestOfHistory(rows: WorkerRecord[], claim: ClaimHistory, arrival: Arrival): string | undefined {
  if (!arrival.complete || !rows.some((row) => row.effectiveDate)) return undefined;
  const last = asStated(new DatedRows(rows, arrival.dating.from, arrival.calendar).at(FOREVER));
  return isSameValue(stateAt(claim.statements, FOREVER)?.records, last) ? digestOf(rows) : undefined;
}
