import type { StoredClaim } from "../../engine/claims/changes.js";
import type { Renames } from "../../engine/claims/holders.js";
import { withId } from "../../engine/claims/holders.js";
import type { Transaction } from "../../platform/db/database.js";
import type { Instant } from "../../platform/time/instant.js";
import { type ClaimsOf, listFormerIds, loadClaimsInForce, loadDigests } from "./store.js";

/** Those that lead to an id which is free, or which another of them frees. */
export function keepFreeRenames(
  wanted: [from: string, to: string][],
  isTaken: (id: string) => boolean,
): Renames {
  const oldIdOf = new Map(wanted.map(([from, to]) => [to, from]));
  const freed = new Set(oldIdOf.values());
  const taken = [...oldIdOf.keys()].filter((id) => isTaken(id) && !freed.has(id));
  // The list grows as it is walked: whoever cannot move frees no id.
  for (const id of taken) {
    const staying = oldIdOf.get(id);
    oldIdOf.delete(id);
    if (staying !== undefined) taken.push(staying);
  }
  return new Map([...oldIdOf].map(([to, from]) => [from, to]));
}

/** The renames that two sets of them come to, when the second is made after the first. */
export function chainRenames(first: Renames, second: Renames): Renames {
  const given = new Set(first.values());
  const chained = [...first].map(([from, to]) => [from, second.get(to) ?? to] as const);
  return new Map([...chained, ...[...second].filter(([from]) => !given.has(from))]);
}

/** A source's claims in force, by the worker ids that they have once a run's renames are made. */
export class KnownClaims {
  constructor(
    private readonly tx: Transaction,
    private readonly of: ClaimsOf,
    private readonly renames: Renames = new Map(),
  ) {}

  /** Those of the renamed are always among them. */
  async load(workerIds: string[]): Promise<Map<string, StoredClaim>> {
    const wanted = workerIds.concat([...this.renames.keys()]);
    const claims = wanted.length > 0 ? await loadClaimsInForce(this.tx, this.of, wanted) : [];
    return new Map(claims.map((claim) => this.#renamed(claim)).map((claim) => [claim.workerId, claim]));
  }

  /** The same, with whoever has had one of these ids before. */
  async loadWithFormerHolders(workerIds: string[]): Promise<Map<string, StoredClaim>> {
    const formerIds = workerIds.length > 0 ? await listFormerIds(this.tx, this.of.source.id, workerIds) : [];
    return this.load(workerIds.concat(formerIds));
  }

  async digests(at: Instant): Promise<[workerId: string, digest: string][]> {
    const digests = await loadDigests(this.tx, this.of.source.id, at);
    return digests.filter(([workerId]) => !this.renames.has(workerId));
  }

  #renamed(claim: StoredClaim): StoredClaim {
    const workerId = this.renames.get(claim.workerId);
    return workerId === undefined ? claim : withId(claim, workerId);
  }
}
