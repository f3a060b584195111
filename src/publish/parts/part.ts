import { loadReports } from "../../directory/accounts/memberships.js";
import { loadLinksOf } from "../../directory/claims/identity-store.js";
import { loadOverrides, type OverrideFilter, type StoredOverride } from "../../directory/claims/overrides.js";
import { completeTerms, loadClaimsInForce } from "../../directory/claims/store.js";
import { findByTerms, TERM_LEVELS } from "../../directory/claims/term-index.js";
import {
  loadPersonsByAlias,
  loadPersonsById,
  type StoredPerson,
} from "../../directory/persons/person-store.js";
import type { Persons } from "../../directory/persons/persons.js";
import type { Source } from "../../directory/tenants/sources.js";
import type { StoredClaim } from "../../engine/claims/changes.js";
import { type ClaimHistory, valuesEverStated } from "../../engine/claims/statements.js";
import {
  givesManagerName,
  type Term,
  termsNeededBy,
  termsOfReports,
  termsReachedBy,
} from "../../engine/claims/terms.js";
import type { IdentityLink } from "../../engine/identity/identities.js";
import { type PersonKey, sourceOf, workerIdOf } from "../../engine/verify/directory.js";
import { namesManager } from "../../engine/verify/overrides.js";
import { groupBy } from "../../platform/lists.js";
import type { Calendar } from "../../platform/time/calendar.js";
import type { Instant } from "../../platform/time/instant.js";
import type { Bearer } from "./namesakes.js";
import { findNamesakes } from "./namesakes.js";
import { type Ground, loadAbove } from "./neighbours.js";
import { termsOfRivals } from "./rivals.js";

export interface PartSetting extends Ground {
  sources: readonly Source[];
  calendar: Calendar;
  /** Past this many aliases the part stops growing, and is of no use. */
  most: number;
}

/**
 * Some of a tenant's people, with all that is needed to verify them as if they were everyone: their
 * other aliases, whoever shares their email, and everyone above them, as claimed or as published.
 */
export class Part {
  readonly claims: StoredClaim[] = [];
  /** Those of its people, of all time. */
  readonly overrides: StoredOverride[] = [];
  readonly persons = new Map<PersonKey, StoredPerson>();
  readonly #aliases = new Set<PersonKey>();
  readonly #opened = new Set<PersonKey>();
  readonly #askedFor = new Set<Term>();
  /** Those who are in, but whose claims are yet to be read. */
  #unread: PersonKey[] = [];

  readonly #bearers = new Set<string>();

  #needsNames: boolean;
  #termLevel = 0;

  constructor(private readonly setting: PartSetting) {
    this.#needsNames = setting.sources.some(({ policies }) =>
      policies.some(({ value }) => [value.referenceField, ...(value.alsoBy ?? [])].includes("name")),
    );
  }

  get since(): Instant {
    return this.setting.since;
  }

  get size(): number {
    return this.#aliases.size;
  }

  get isTooLarge(): boolean {
    return this.size > this.setting.most;
  }

  links(): Promise<IdentityLink[]> {
    return loadLinksOf(this.setting.tx, this.setting.tenantId, [...this.#aliases]);
  }

  /** Takes in people by alias, by UUID or by term. `complete` then adds whoever they need. */
  async add({ aliases = [], ids = [], terms = [] }: Wanted): Promise<void> {
    const newTerms = terms.filter((term) => !this.#askedFor.has(term) && this.#askedFor.add(term));
    const found = await this.#find(newTerms, this.setting.most + 1);
    let pending = aliases.concat(found, await this.#aliasesOf(ids));

    for (;;) {
      const fresh = [...new Set(pending)].filter((alias) => !this.#aliases.has(alias));
      for (const alias of fresh) this.#aliases.add(alias);
      if (fresh.length === 0 || this.isTooLarge) return;
      this.#unread = this.#unread.concat(fresh);
      pending = await this.#storedNeighboursOf(fresh);
    }
  }

  /** Takes in the people whom such overrides are about, unless these were over before the part begins. */
  async addOverridden(filter: OverrideFilter): Promise<void> {
    const overrides = await loadOverrides(this.setting.tx, this.setting.tenantId, undefined, filter);
    await this.add({ aliases: overrides.filter(this.#lasts).map(({ worker }) => worker) });
  }

  #lasts = ({ to, endedAt }: StoredOverride): boolean => to >= this.since && endedAt >= this.since;

  /** Takes in, for these claims of a run, whom they need and whom they can reach. */
  async addAround(claims: readonly ClaimHistory[]): Promise<void> {
    this.#noteNames(claims);
    const terms = claims.flatMap((claim) => [...termsNeededBy(claim, this.since), ...termsReachedBy(claim)]);
    await this.add({ aliases: claims.map(({ key }) => key), terms });
  }

  /** Takes in everyone whose verdict may turn on these people, who are in already. */
  async open(aliases: readonly PersonKey[]): Promise<void> {
    const { tx, since } = this.setting;
    const fresh = new Set(aliases.filter((alias) => !this.#opened.has(alias) && this.#opened.add(alias)));
    if (fresh.size === 0) return;
    const reports = await loadReports(tx, this.#idsOf([...fresh]), since);
    const claims = this.claims.filter(({ key }) => fresh.has(key));
    await this.add({ ids: reports, terms: claims.flatMap(termsReachedBy) });
    await this.addOverridden({ under: [...fresh] });
  }

  /** Takes in whoever would look like one of these, whose managers are in already. */
  async addNamesakes(all: Bearer[], persons: Persons, now: Instant): Promise<void> {
    const { tx, sources, since } = this.setting;
    const isNew = (text: string): boolean => !this.#bearers.has(text) && Boolean(this.#bearers.add(text));
    const bearers = all.filter((bearer) => isNew(JSON.stringify(bearer)));
    if (bearers.length === 0) return;
    const managers = new Set(bearers.flatMap(({ manager }) => persons.identities.aliasesOf(manager)));
    const bearersUnder = groupBy(bearers, ({ manager }) => persons.findId(manager));
    const terms = this.claims.filter(({ key }) => managers.has(key)).flatMap(termsOfReports);
    // A report in another SA hangs from somebody else there, and is found by their claim.
    const claimed = await loadPersonsByAlias(tx, sources, await this.#find(terms));
    const team = (await loadReports(tx, [...bearersUnder.keys()], since)).concat(claimed.map(({ id }) => id));
    const known = new Set(this.#idsOf([...this.#aliases]));
    const others = team.filter((id) => !known.has(id));
    await this.add({ ids: await findNamesakes(this.setting, others, bearersUnder, now) });
    await this.addOverridden({ under: [...managers] });
  }

  /** Reads the claims of all who are in, and takes in whom these need, until nobody is missing. */
  async complete(): Promise<void> {
    while (!this.isTooLarge && this.#unread.length > 0) {
      const claims = await this.#readClaims(this.#unread.splice(0));
      for (const claim of claims) this.claims.push(claim);
      this.#noteNames(claims);
      await this.add({ terms: claims.flatMap((claim) => termsNeededBy(claim, this.since)) });
      if (this.#unread.length === 0) await this.add({ terms: termsOfRivals(this.claims, this.since) });
    }
  }

  #noteNames(claims: readonly ClaimHistory[]): void {
    if (this.#needsNames || !claims.some((claim) => valuesEverStated(claim).some(givesManagerName))) return;
    this.#needsNames = true;
    this.#askedFor.clear();
  }

  async #find(terms: Term[], most?: number): Promise<PersonKey[]> {
    const { tx, tenantId, sources, calendar } = this.setting;
    const level = this.#needsNames ? TERM_LEVELS.withNames : TERM_LEVELS.withoutNames;
    for (const source of level > this.#termLevel ? sources : []) {
      if (source.lastRunId !== null) await completeTerms(tx, { source, calendar }, level);
    }
    this.#termLevel = level;
    return findByTerms(tx, tenantId, terms, most);
  }

  async #storedNeighboursOf(aliases: PersonKey[]): Promise<PersonKey[]> {
    const { tx, tenantId, sources } = this.setting;
    for (const person of await loadPersonsByAlias(tx, sources, aliases))
      this.persons.set(person.alias, person);
    const links = (await loadLinksOf(tx, tenantId, aliases)).filter(({ kind }) => kind === "same");
    const above = await this.#aliasesOf(await loadAbove(this.setting, this.#idsOf(aliases)));
    const overrides = await loadOverrides(tx, tenantId, undefined, { of: aliases });
    for (const override of overrides) this.overrides.push(override);
    const chosen = overrides.filter(this.#lasts).filter(namesManager);
    return above.concat(
      links.flatMap(({ alias, other }) => [alias, other]),
      chosen.map(({ value }) => value),
    );
  }

  async #readClaims(aliases: PersonKey[]): Promise<StoredClaim[]> {
    const { tx, sources, calendar } = this.setting;
    const bySource = groupBy(aliases, sourceOf);
    let claims: StoredClaim[] = [];
    for (const source of sources.filter(({ name, lastRunId }) => lastRunId !== null && bySource.has(name))) {
      const workerIds = bySource.get(source.name)?.map(workerIdOf);
      claims = claims.concat(await loadClaimsInForce(tx, { source, calendar }, workerIds));
    }
    return claims;
  }

  async #aliasesOf(ids: string[]): Promise<PersonKey[]> {
    const { tx, sources } = this.setting;
    return ids.length > 0 ? (await loadPersonsById(tx, sources, ids)).map(({ alias }) => alias) : [];
  }

  #idsOf(aliases: PersonKey[]): string[] {
    return aliases.flatMap((alias) => this.persons.get(alias)?.id ?? []);
  }
}

interface Wanted {
  aliases?: PersonKey[];
  ids?: string[];
  terms?: Term[];
}
