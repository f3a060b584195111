// The claims of a few workers, held in memory while their source's runs are gone through again.

import { groupBy } from "../../platform/lists.js";
import { FOREVER } from "../../platform/time/instant.js";
import { formerIdOf, givenIdOf, isFormerId, isStandIn } from "../verify/claim.js";
import type { ClaimChanges, StoredClaim } from "./changes.js";
import type { Renames } from "./holders.js";
import { listedUntil, withId } from "./holders.js";
import { listAcceptedRows } from "./identity-changes.js";
import { describesAnother } from "./identity-check.js";
import { type Arrival, firstDifference } from "./restate.js";
import { stateAt } from "./statements.js";

/** What is stored of the workers now, by the id that each is stored under. */
export interface StoredHolders {
  inForce: ReadonlyMap<string, StoredClaim>;
  /** The last claim of each who has ever had one, in force or not. The latest comes last. */
  latest: ReadonlyMap<string, StoredClaim>;
}

export class ReplayedClaims {
  #claims = new Map<string, StoredClaim>();
  /** The id under which each is stored, for those who were there at the start. */
  #storedIds = new Map<string, string>();

  constructor(start: readonly StoredClaim[]) {
    for (const holders of groupBy(start, ({ workerId }) => givenIdOf(workerId)).values()) {
      // The present holder of the id may have come later.
      const last = holders.reduce((a, b) => (listedUntil(b) > listedUntil(a) ? b : a));
      for (const claim of holders) {
        const { workerId } = claim;
        const formerId = isFormerId(workerId) ? workerId : formerIdOf(workerId, 0);
        const id = claim === last ? givenIdOf(workerId) : formerId;
        this.#claims.set(id, withId(claim, id));
        this.#storedIds.set(id, workerId);
      }
    }
  }

  get all(): ReadonlyMap<string, StoredClaim> {
    return this.#claims;
  }

  async load(workerIds: string[]): Promise<Map<string, StoredClaim>> {
    return new Map(
      workerIds.flatMap((id) => (this.#claims.has(id) ? [[id, this.#claims.get(id) as StoredClaim]] : [])),
    );
  }

  rename(renames: Renames): void {
    if (renames.size === 0) return;
    const idOf = (id: string): string => renames.get(id) ?? id;
    this.#claims = new Map([...this.#claims].map(([id, claim]) => [idOf(id), withId(claim, idOf(id))]));
    this.#storedIds = new Map([...this.#storedIds].map(([id, storedId]) => [idOf(id), storedId]));
  }

  apply({ claims, renames }: ClaimChanges): void {
    this.rename(new Map(renames));
    for (const claim of claims) this.#claims.set(claim.workerId, claim);
  }

  /** The ids that accounts go back to, because the run in which their provider gave them another no longer counts. */
  listEarlierIds(): [now: string, earlier: string][] {
    return [...this.#claims].flatMap(([workerId, { statements }]): [string, string][] => {
      const { id = workerId, userName } = stateAt(statements, FOREVER)?.records[0] ?? {};
      return userName !== undefined && !isFormerId(workerId) && id !== workerId ? [[workerId, id]] : [];
    });
  }

  /**
   * What must be stored so that these claims are the ones in force. Each person keeps their UUID. Someone whom no
   * run lists any more gives up their id, so that whoever is next listed under it inherits nothing.
   */
  changesTo({ inForce, latest }: StoredHolders, run: number, rules: Pick<Arrival, "ids">): ClaimChanges {
    const changes: ClaimChanges = { claims: [], renames: [] };
    const taken = new Set(this.#storedIds.values());
    const free = groupBy(latest.values(), ({ workerId }) =>
      taken.has(workerId) ? undefined : givenIdOf(workerId),
    );
    let retired = 0;
    const newFormerId = (workerId: string): string => formerIdOf(workerId, `${run}.${++retired}`);

    function store(claim: StoredClaim, storedId: string | undefined, workerId: string): void {
      const old = storedId === undefined ? undefined : inForce.get(storedId);
      const changedFrom = firstDifference(old?.statements ?? [], claim.statements);
      changes.claims.push({ ...withId(claim, workerId), changedFrom });
      if (storedId !== undefined && storedId !== workerId) changes.renames.push([storedId, workerId]);
    }

    for (const [id, claim] of this.#claims) {
      const isTheirs = (stored: StoredClaim): boolean =>
        !taken.has(stored.workerId) && isSamePerson(stored, claim, rules);
      const storedId = this.#storedIds.get(id) ?? free.get(givenIdOf(id))?.findLast(isTheirs)?.workerId;
      if (storedId !== undefined) taken.add(storedId);
      const keepsFormerId = storedId !== undefined && isFormerId(storedId);
      store(claim, storedId, !isFormerId(id) ? id : keepsFormerId ? storedId : newFormerId(id));
    }
    for (const [id, claim] of inForce) {
      if (taken.has(id)) continue;
      const withdrawn = { ...claim, statements: [], promised: false, listing: undefined };
      store(withdrawn, id, isFormerId(id) || isStandIn(id) ? id : newFormerId(id));
    }
    return changes;
  }
}

/** Where either was never named, the id is all that there is to go by. */
function isSamePerson(stored: StoredClaim, claim: StoredClaim, rules: Pick<Arrival, "ids">): boolean {
  const [first] = listAcceptedRows(claim.statements);
  const known = listAcceptedRows(stored.statements);
  return !first || known.length === 0 || known.some(({ row }) => !describesAnother(row, first.row, rules));
}
