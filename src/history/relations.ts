import type { ReferenceField } from "../../mappings/record.js";
import { looseKey } from "../../mappings/references.js";
import { ClaimCursor } from "../claims/cursor.js";
import { type ClaimHistory, type Patch, valuesEverStated } from "../claims/statements.js";
import { FOREVER, type Instant } from "../time/instant.js";
import { type PersonKey, PLACEHOLDER } from "../verify/directory.js";
import { namesManager, type Override } from "../verify/overrides.js";
import { isOwner } from "../verify/roles.js";
import type { Ledger } from "./ledger.js";

type Index = Map<string, PersonKey[]>;

export interface Reach {
  managers: PersonKey[];
  sas: string[];
}

interface Indexes {
  /** Who has ever had a value that a reference could name. */
  holders: Index;
  /** Who has ever given a reference. */
  referrers: Index;
  /** Who has ever been listed in an SA. */
  residents: Index;
  /** Whom an operator has ever given a person as manager, and the other way round. */
  manualManagers: Index;
  manualReports: Index;
  /** The SAs in which an operation has ever given a person a seat or customers. */
  manualSas: Index;
  /** Who has ever had the role of an owner. */
  owners: Set<PersonKey>;
}

/**
 * Who may bear on whom, by what is claimed. It errs on the side of too many, and so needs none of
 * the verifier's rules of matching. A change is verified among those whom it can reach.
 */
export class Relations {
  readonly #fields: ReferenceField[];
  readonly #cursor = new ClaimCursor();
  #built: Indexes | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly branch: string,
  ) {
    const { policies } = ledger.entries;
    const inUse = [...policies.values()]
      .flat()
      .flatMap(({ value }) => [value.referenceField, ...(value.alsoBy ?? [])]);
    this.#fields = [
      ...new Set<ReferenceField>(["id", ...inUse, ...(policies.size > 1 ? ["email" as const] : [])]),
    ];
  }

  /** Those whom any verdict may turn on: the roots that mappings name, owners, and the placeholder. */
  fixtures(): PersonKey[] {
    const roots = [...this.ledger.entries.policies.values()].flat().flatMap(({ value }) => value.root ?? []);
    return [PLACEHOLDER, ...this.#indexes.owners, ...roots.flatMap((root) => this.holdersOf(root))];
  }

  /** Role rules can make a change reach anyone: through a limit, or through whether there is an owner. */
  reachEveryone(aliases: readonly PersonKey[], former: readonly ClaimHistory[] = []): boolean {
    return (
      this.ledger.hasRoleLimits() ||
      aliases.some((alias) => this.#indexes.owners.has(this.ledger.personOf(alias))) ||
      former.some((claim) => valuesEverStated(claim).some(({ role }) => isOwner(role)))
    );
  }

  holdersOf(reference: string): PersonKey[] {
    return this.#indexes.holders.get(looseKey(reference)) ?? [];
  }

  residentsOf(sa: string): PersonKey[] {
    return this.#indexes.residents.get(sa) ?? [];
  }

  /** Who a claim could make the manager, and in which SAs it could put the person, from just before an instant. */
  reachOf(claim: ClaimHistory, from: Instant, to = FOREVER): Reach {
    const values = this.#cursor.valuesStatedBetween(claim, from, to);
    const managers = values.flatMap(({ manager }) => (manager ? this.holdersOf(manager) : []));
    const person = this.ledger.personOf(claim.key);
    const { manualManagers, manualSas } = this.#indexes;
    return {
      managers: managers.concat(manualManagers.get(person) ?? []),
      sas: values.flatMap((row) => this.#saIn(row)).concat(manualSas.get(person) ?? []),
    };
  }

  /** Who has ever named, as their manager, a value that the claim has had. */
  dependantsOf(claim: ClaimHistory): PersonKey[] {
    const { referrers, manualReports } = this.#indexes;
    const named = [...this.#namesOf(claim)].flatMap((name) => referrers.get(name) ?? []);
    return [...named, ...(manualReports.get(this.ledger.personOf(claim.key)) ?? [])];
  }

  #namesOf(claim: ClaimHistory): Set<string> {
    const names = valuesEverStated(claim).flatMap((row) => this.#fields.flatMap((field) => row[field] ?? []));
    return new Set(names.map(looseKey));
  }

  /** A patch that says nothing of the SA has neither an id nor the key. */
  #saIn(row: Patch["values"]): string[] {
    return "sa" in row || "id" in row ? [row.sa ?? this.branch] : [];
  }

  get #indexes(): Indexes {
    this.#built ??= this.#build();
    return this.#built;
  }

  #build(): Indexes {
    const indexes: Indexes = {
      holders: new Map(),
      referrers: new Map(),
      residents: new Map(),
      manualManagers: new Map(),
      manualReports: new Map(),
      manualSas: new Map(),
      owners: new Set(),
    };
    for (const claim of this.ledger.entries.claims) {
      const person = this.ledger.personOf(claim.key);
      for (const row of valuesEverStated(claim)) {
        for (const field of this.#fields) {
          const name = row[field];
          if (name) add(indexes.holders, looseKey(name), person);
        }
        if (isOwner(row.role)) indexes.owners.add(person);
        if (row.manager) add(indexes.referrers, looseKey(row.manager), person);
        for (const sa of this.#saIn(row)) add(indexes.residents, sa, person);
      }
    }
    for (const override of this.ledger.overrides) addOverride(indexes, override);
    return indexes;
  }
}

function addOverride(indexes: Indexes, override: Override): void {
  const { kind, worker, field, value, sa } = override;
  if (namesManager(override)) {
    add(indexes.manualManagers, worker, value);
    add(indexes.manualReports, value, worker);
  }
  if (sa && (kind === "seat" || kind === "owner")) {
    add(indexes.manualSas, worker, sa);
    add(indexes.residents, sa, worker);
  }
  if (field === "role" && isOwner(value)) indexes.owners.add(worker);
}

function add(index: Index, key: string, person: PersonKey): void {
  const people = index.get(key);
  if (!people) index.set(key, [person]);
  else if (people.at(-1) !== person) people.push(person);
}
