// A worker id can pass from one person to another. Each holder has a claim, and so a UUID, of their own.
// Whoever is listed last is stored under the id itself, so that commands and later files find them by it.

import type { WorkerRecord } from "../../../mappings/record.js";
import { DAWN, FOREVER, type Instant, through } from "../../platform/time/instant.js";
import { formerIdOf } from "../verify/claim.js";
import { personKey } from "../verify/directory.js";
import { findIdentityChange, withoutIdentityChange } from "./identity-changes.js";
import { putAbsence } from "./put.js";
import { type Arrival, restate } from "./restate.js";
import type { ClaimHistory, Dating } from "./statements.js";

/** From each old worker id to the new one. */
export type Renames = ReadonlyMap<string, string>;

export interface Handover {
  /** The two histories, each under the id that it has from now on. */
  predecessor: ClaimHistory;
  successor: ClaimHistory;
  /** From the id that one of them had to the new one. */
  renames: [string, string][];
}

/** Gives the rows to a successor, who is a newcomer unless they have had the id before. The holder leaves. */
export function handOver(
  holder: ClaimHistory,
  { rows, successor: returning }: { rows: WorkerRecord[]; successor: ClaimHistory | undefined },
  arrival: Arrival,
): Handover {
  const { source, workerId } = holder;
  const { dating } = arrival;
  const formerId = formerIdOf(workerId, dating.run);
  const ownId = returning?.workerId ?? formerId;

  const listed = { key: personKey(source, ownId), source, workerId: ownId, records: rows, absent: false };
  let successor = restate(returning, listed, { ...arrival, isHandover: true });
  const first = successor.statements[0] as Dating;
  const start =
    first.from > through(dating.from) ? { from: first.from, on: first.on, run: dating.run } : dating;

  const change = findIdentityChange(holder.statements);
  const isHeld = change !== undefined && change.to > through(dating.from);
  const own = isHeld ? withoutIdentityChange(holder.statements, change) : holder.statements;
  const predecessor = { ...holder, statements: putAbsence(own, start), promised: false };

  // A back-dated successor has the id only until the holder is next listed.
  const next = own.find(({ from, rows }) => rows && from > through(start.from));
  if (next) {
    const end = { from: Math.floor(next.from), on: next.on, run: dating.run };
    successor = { ...successor, statements: putAbsence(successor.statements, end) };
  }

  if (listedUntil(successor) < listedUntil(predecessor)) return { predecessor, successor, renames: [] };
  const renames: Handover["renames"] = [[workerId, formerId]];
  if (returning) renames.push([ownId, workerId]);
  return { predecessor: withId(predecessor, formerId), successor: withId(successor, workerId), renames };
}

/** When the source last stopped listing them. `FOREVER` while it does. */
export function listedUntil({ statements }: ClaimHistory): Instant {
  const last = statements.findLast(({ rows, absent }) => rows || absent);
  if (!last) return DAWN;
  return last.absent ? last.from : FOREVER;
}

export function withId<T extends ClaimHistory>(claim: T, workerId: string): T {
  return { ...claim, workerId, key: personKey(claim.source, workerId) };
}
