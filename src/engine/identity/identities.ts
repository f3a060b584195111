import { groupBy } from "../../platform/lists.js";
import { type PersonKey, sourceOf } from "../verify/directory.js";
import { sourcesInOrder, type TenantRules } from "../verify/precedence.js";

/** What is known of two aliases. It holds for all of valid time: a human is never two for a while. */
export interface IdentityLink {
  /**
   * `previous`: the alias took over the email of the other, who had left.
   * `early`: the alias first logged in while the listing of the other was yet to begin.
   */
  kind: "same" | "distinct" | "previous" | "early";
  alias: PersonKey;
  other: PersonKey;
  basis: "id" | "email" | "manual";
}

/** Which aliases are one person. A person goes by their alias in the oldest HR system that lists them. */
export class Identities {
  /** The person of each alias that is not the only one of its person. */
  readonly joined = new Map<PersonKey, PersonKey>();
  readonly earlyLogins = new Set<PersonKey>();
  readonly mergedByHand = new Set<PersonKey>();
  readonly #aliases = new Map<PersonKey, PersonKey[]>();
  readonly #distinct: Map<PersonKey, IdentityLink[]>;
  readonly #sourceOrder: string[];

  constructor(
    readonly links: readonly IdentityLink[],
    readonly sources: TenantRules["sources"],
  ) {
    this.#sourceOrder = sourcesInOrder({ sources, precedence: {} }, "status");
    this.#distinct = groupBy(links, ({ kind, alias }) => (kind === "distinct" ? alias : undefined));
    for (const { kind, alias, other, basis } of links) {
      if (kind === "same") this.join(alias, other);
      if (kind === "same" && basis === "manual") this.mergedByHand.add(alias).add(other);
      if (kind === "early") this.earlyLogins.add(alias);
    }
  }

  /** The same once some links are added, and some of its own have ended. */
  with(added: readonly IdentityLink[], ended: readonly IdentityLink[] = []): Identities {
    if (added.length + ended.length === 0) return this;
    const gone = new Set(ended);
    return new Identities([...this.links.filter((link) => !gone.has(link)), ...added], this.sources);
  }

  personOf(alias: PersonKey): PersonKey {
    return this.joined.get(alias) ?? alias;
  }

  /** The one that the person goes by comes first. */
  aliasesOf(alias: PersonKey): readonly PersonKey[] {
    return this.#aliases.get(this.personOf(alias)) ?? [alias];
  }

  areDistinct(a: PersonKey, b: PersonKey): boolean {
    const isMarked = (one: PersonKey, another: PersonKey): boolean =>
      this.aliasesOf(one).some((alias) =>
        this.#distinct.get(alias)?.some(({ other }) => this.personOf(other) === this.personOf(another)),
      );
    return isMarked(a, b) || isMarked(b, a);
  }

  join(alias: PersonKey, other: PersonKey): void {
    const rankOf = (key: PersonKey): number => this.#sourceOrder.indexOf(sourceOf(key));
    const all = [...new Set([...this.aliasesOf(alias), ...this.aliasesOf(other)])];
    const [person = alias] = all.sort((a, b) => rankOf(a) - rankOf(b));
    for (const key of all) {
      this.#aliases.delete(key);
      this.joined.set(key, person);
    }
    this.#aliases.set(person, all);
  }
}
