import type { ClaimHistory } from "../claims/statements.js";
import type { Ground } from "./neighbours.js";
import { findWithManagers } from "./term-index.js";
import { type Term, termsOfNamesakes } from "./terms.js";

/** Namesakes look alike only in one team, so a common name need not bring all its bearers into a part. */
export class Namesakes {
  readonly #askedFor = new Set<Term>();
  #left: [id: string, managerId: string | null][] = [];

  constructor(private readonly ground: Ground) {}

  async lookFor(claims: readonly ClaimHistory[]): Promise<void> {
    const terms = claims.flatMap(termsOfNamesakes).filter((term) => !this.#askedFor.has(term));
    if (terms.length === 0) return;
    for (const term of terms) this.#askedFor.add(term);
    this.#left = this.#left.concat(await findWithManagers(this.ground, terms));
  }

  /** The UUIDs of those who may report to one of these people. Each is given once. */
  takeUnder(managerIds: ReadonlySet<string>): string[] {
    const isNear = ([, managerId]: [string, string | null]): boolean =>
      managerId === null || managerIds.has(managerId);
    const taken = this.#left.filter(isNear).map(([id]) => id);
    this.#left = this.#left.filter((namesake) => !isNear(namesake));
    return taken;
  }
}
