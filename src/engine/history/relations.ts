import { cluesIn } from "../../../mappings/managers/clues.js";
import { keysIn, keysOfReference, managerReferencesIn } from "../../../mappings/managers/keys.js";
import type { ReferenceField } from "../../../mappings/record.js";
import { FOREVER, type Instant } from "../../platform/time/instant.js";
import { ClaimCursor } from "../claims/cursor.js";
import { type ClaimHistory, type Patch, valuesEverStated } from "../claims/statements.js";
import { type PersonKey, PLACEHOLDER } from "../verify/directory.js";
import { namesManager, type Override } from "../verify/overrides.js";
import { isOwner } from "../verify/roles.js";
import type { ClaimSet } from "./claim-set.js";

type Index = Map<string, PersonKey[]>;

export interface Reach {
  managers: PersonKey[];
  sas: string[];
}

interface Indexes {
  /** Those that any reference could name. */
  fields: ReferenceField[];
  /** Who has ever had a value that a reference could name. */
  holders: Index;
  /** Who has ever given a reference. */
  referrers: Index;
  /** Who has ever been listed in an SA. */
  residents: Index;
  /** Whom an operator has ever given a person as manager, and the other way round. */
  manualManagers: Index;
  manualReports: Index;
  /** The SAs in which an operation has ever given a person a membership or customers. */
  manualSas: Index;
  /** Who has ever had the role of an owner. */
  owners: Set<PersonKey>;
}

/**
 * Who may bear on whom, by what is claimed. It errs on the side of too many, and so needs none of
 * the verifier's rules of matching. A change is verified among those whom it can reach.
 */
export class Relations {
  readonly #cursor = new ClaimCursor();
  #built: Indexes | undefined;

  constructor(
    private readonly claimSet: ClaimSet,
    private readonly branch: string,
  ) {}

  /** Those whom any verdict may turn on: the roots that mappings name, owners, and the placeholder. */
  fixtures(): PersonKey[] {
    const roots = [...this.claimSet.entries.policies.values()]
      .flat()
      .flatMap(({ value }) => value.root ?? []);
    return [PLACEHOLDER, ...this.#indexes.owners, ...roots.flatMap((root) => this.holdersOf(root))];
  }

  /** Role rules can make a change reach anyone: through a limit, or through whether there is an owner. */
  reachEveryone(aliases: readonly PersonKey[]): boolean {
    const { claimSet } = this;
    return (
      claimSet.hasRoleLimits() || aliases.some((alias) => this.#indexes.owners.has(claimSet.personOf(alias)))
    );
  }

  holdersOf(reference: string): PersonKey[] {
    return keysOfReference(reference).flatMap((key) => this.#indexes.holders.get(key) ?? []);
  }

  residentsOf(sa: string): PersonKey[] {
    return this.#indexes.residents.get(sa) ?? [];
  }

  /** Who a claim could make the manager, and in which SAs it could put the person, from just before an instant. */
  reachOf(claim: ClaimHistory, from: Instant, to = FOREVER): Reach {
    const values = this.#cursor.valuesStatedBetween(claim, from, to);
    const managers = values.flatMap(managerReferencesIn).flatMap((reference) => this.holdersOf(reference));
    const person = this.claimSet.personOf(claim.key);
    const { manualManagers, manualSas } = this.#indexes;
    return {
      managers: managers.concat(manualManagers.get(person) ?? []),
      sas: values.flatMap((row) => this.#saIn(row)).concat(manualSas.get(person) ?? []),
    };
  }

  /** Who has ever named, as their manager, a value that the claim has had. */
  dependantsOf(claim: ClaimHistory): PersonKey[] {
    const { fields, referrers, manualReports } = this.#indexes;
    const keys = new Set(valuesEverStated(claim).flatMap((row) => keysIn(row, fields)));
    const named = [...keys].flatMap((key) => referrers.get(key) ?? []);
    return [...named, ...(manualReports.get(this.claimSet.personOf(claim.key)) ?? [])];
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
    const { claims, policies } = this.claimSet.entries;
    const stated = [...policies.values()]
      .flat()
      .flatMap(({ value }) => [value.referenceField, ...(value.alsoBy ?? [])]);
    const fields = new Set<ReferenceField>(["id", ...stated]);
    const referrers: Index = new Map();
    for (const claim of claims) {
      const person = this.claimSet.personOf(claim.key);
      for (const row of valuesEverStated(claim)) {
        for (const { field } of row.otherManagerReferences ?? []) if (field) fields.add(field);
        for (const reference of managerReferencesIn(row)) add(referrers, reference, person);
      }
    }
    const indexes: Indexes = {
      fields: [...fields, ...fieldsNamedBy([...referrers.keys()]).filter((field) => !fields.has(field))],
      holders: new Map(),
      referrers: byKey(referrers),
      residents: new Map(),
      manualManagers: new Map(),
      manualReports: new Map(),
      manualSas: new Map(),
      owners: new Set(),
    };
    for (const claim of claims) {
      const person = this.claimSet.personOf(claim.key);
      for (const row of valuesEverStated(claim)) {
        for (const key of keysIn(row, indexes.fields)) add(indexes.holders, key, person);
        if (isOwner(row.role)) indexes.owners.add(person);
        for (const sa of this.#saIn(row)) add(indexes.residents, sa, person);
      }
    }
    for (const override of this.claimSet.overrides) addOverride(indexes, override);
    return indexes;
  }
}

/** Any column can name a manager by their address, or have their name beside an id. */
function fieldsNamedBy(references: string[]): ReferenceField[] {
  const named = references.flatMap((reference) => [
    ...cluesIn(reference, "id").map(({ field }) => field),
    ...(reference.includes("@") ? (["email"] as const) : []),
  ]);
  return [...new Set(named)];
}

function byKey(byReference: Index): Index {
  const index: Index = new Map();
  for (const [reference, people] of byReference) {
    for (const key of keysOfReference(reference)) for (const person of people) add(index, key, person);
  }
  return index;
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
