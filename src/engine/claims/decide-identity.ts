// What an operator's answer to an identity_changed finding does to the claims.

import type { Calendar } from "../../platform/time/calendar.js";
import { FOREVER } from "../../platform/time/instant.js";
import { type ClaimChanges, changeOf, type StoredClaim } from "./changes.js";
import { handOver } from "./holders.js";
import { acceptIdentityChange, findIdentityChange } from "./identity-changes.js";
import { IdentityCheck } from "./identity-check.js";
import type { Arrival } from "./restate.js";

export interface IdentityDecision {
  kind: "same_person" | "new_person";
  run: number;
  calendar: Calendar;
}

/**
 * Either way it holds from when the row first came. `known` has the workers' claims and those of their ids'
 * former holders. A worker whose rows are not held in this way is left as they are.
 */
export function decideIdentities(
  known: ReadonlyMap<string, StoredClaim>,
  workerIds: readonly string[],
  { kind, run, calendar }: IdentityDecision,
): ClaimChanges {
  const changes: ClaimChanges = { claims: [], renames: [] };
  for (const holder of workerIds.flatMap((workerId) => known.get(workerId) ?? [])) {
    const change = findIdentityChange(holder.statements);
    if (!change) continue;
    if (kind === "same_person") {
      const statements = acceptIdentityChange(holder.statements, change);
      changes.claims.push(changeOf(holder, { ...holder, statements }) as StoredClaim);
      continue;
    }

    const { from, to, rows } = change;
    const arrival: Arrival = {
      dating: { from: Math.floor(from), run },
      calendar,
      complete: true,
      columns: new Set(["terminationDate"]),
      nextComplete: to < FOREVER ? { from: Math.floor(to), run } : undefined,
    };
    const former = new IdentityCheck(known, arrival).findFormerHolder(holder.workerId, rows[0] ?? {});
    const { predecessor, successor, renames } = handOver(holder, { rows, successor: former }, arrival);
    const claims = [changeOf(holder, predecessor), changeOf(known.get(former?.workerId ?? ""), successor)];
    changes.claims.push(...claims.filter((claim) => claim !== undefined));
    changes.renames.push(...renames);
  }
  return changes;
}
