import type { Transaction } from "../db/database.js";
import type { Instant } from "../time/instant.js";
import { personKey } from "../verify/directory.js";
import type { StoredClaim } from "./changes.js";
import { type ClaimsOf, loadClaimsInForce, loadDigests } from "./store.js";

/** From each old worker id to the new one. */
export type Renames = ReadonlyMap<string, string>;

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

  async digests(at: Instant, among?: string[]): Promise<Map<string, string>> {
    const digests = await loadDigests(this.tx, this.of.source.id, at, among);
    for (const oldId of this.renames.keys()) digests.delete(oldId);
    return digests;
  }

  #renamed(claim: StoredClaim): StoredClaim {
    const workerId = this.renames.get(claim.workerId);
    return workerId === undefined ? claim : { ...claim, workerId, key: personKey(claim.source, workerId) };
  }
}
