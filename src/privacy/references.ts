// Others name a person as their manager. Once that name is gone, their claims must still give the same tree.

import { isNoManagerMarker, looseKey } from "../../mappings/references.js";
import type { ClaimHistory } from "../claims/statements.js";
import { valuesEverStated } from "../claims/statements.js";
import { selectAll } from "../db/database.js";
import { groupBy } from "../lists.js";
import type { Viewpoint } from "../people/viewpoint.js";
import type { Instant, Period } from "../time/instant.js";
import { covers, FOREVER } from "../time/instant.js";
import { IDENTITY_FIELDS } from "../tombstones/traces.js";
import type { PersonKey } from "../verify/directory.js";
import { MANUAL_SOURCE, sourceOf } from "../verify/directory.js";
import type { Dossier, FoundClaim } from "./dossier.js";

/** Whose a reference is in one source: only theirs, only somebody else's, or either's as time goes. */
type Stance = "theirs" | "not theirs" | "disputed";

export interface ReferenceRule {
  /** What takes the place of a manager reference at an instant. */
  replace(reference: string, at: Instant): string;
  /** Where that can change. */
  turns: Instant[];
}

export class ErasedReferences {
  /** By `field value`, the aliases that have ever had it. */
  readonly #own: Map<string, PersonKey[]>;
  readonly #others: Map<string, PersonKey[]>;

  constructor(
    private readonly view: Viewpoint,
    private readonly dossier: Dossier,
    /** When they left, and a pseudonym that fits nobody. */
    private readonly end: { leftAt: Instant; nobody: string },
  ) {
    this.#own = holdersIn(dossier.own);
    this.#others = holdersIn(dossier.others);
  }

  stanceOf(source: string, reference: string): Stance {
    const [own, others] = [
      this.#holders(this.#own, source, reference),
      this.#holders(this.#others, source, reference),
    ];
    if (own.length === 0) return "not theirs";
    if (isNoManagerMarker(reference, [])) return "disputed";
    // The verifier looks in a row's own source first.
    const [isOwnHere, isOtherHere] = [own, others].map((holders) =>
      holders.some((alias) => sourceOf(alias) === source),
    );
    if (isOwnHere !== isOtherHere) return isOwnHere ? "theirs" : "not theirs";
    return others.length > 0 ? "disputed" : "theirs";
  }

  /** A disputed reference is theirs while the published link led to them, and nobody's while it could have. */
  async ruleFor(claim: ClaimHistory): Promise<ReferenceRule> {
    const { source } = claim;
    const { traces, uuids } = this.dossier;
    const references = valuesEverStated(claim).flatMap(({ manager }) => manager ?? []);
    const isDisputed = references.some((reference) => this.stanceOf(source, reference) === "disputed");
    const links = isDisputed ? await this.#linksOf(claim) : [];
    const { leftAt, nobody } = this.end;

    const replace = (reference: string, at: Instant): string => {
      const stance = this.stanceOf(source, reference);
      const link = links.find((one) => covers(one, at));
      if (stance === "theirs" || (stance === "disputed" && link && uuids.includes(link.managerId))) {
        return traces.pseudonymOf(reference) as string;
      }
      const rivals = this.#holders(this.#others, source, reference);
      const isSettled =
        at >= leftAt || link?.isByHand || link?.aliases.some((alias) => rivals.includes(alias));
      return stance === "disputed" && rivals.length > 0 && !isSettled ? nobody : reference;
    };
    const turns = isDisputed ? [leftAt, ...links.flatMap(({ from, to }) => [from, to])] : [];
    return { replace, turns: [...new Set(turns)].filter((at) => at < FOREVER).sort((a, b) => a - b) };
  }

  #holders(index: ReadonlyMap<string, PersonKey[]>, source: string, reference: string): PersonKey[] {
    const policies = this.view.sources.find(({ name }) => name === source)?.policies ?? [];
    const stated = policies.flatMap(({ value }) => [value.referenceField, ...(value.alsoBy ?? [])]);
    const fields = new Set([...(stated.length > 0 ? stated : IDENTITY_FIELDS), "email"]);
    return [...fields].flatMap((field) => index.get(`${field} ${looseKey(reference)}`) ?? []);
  }

  #linksOf({
    source,
    workerId,
  }: ClaimHistory): Promise<(Period & { managerId: string; aliases: PersonKey[]; isByHand: boolean })[]> {
    return selectAll(
      this.view.tx,
      `select instant_of(valid_from) as "from", instant_of(valid_to) as "to", manager_id as "managerId",
              (select name from sources where id = link.source_id) = '${MANUAL_SOURCE}' as "isByHand",
              array(
                select (select name from sources where id = source_id) || ':' || worker_id
                from persons
                where id = any (aliases_of(manager_id))
              ) as aliases
       from manages_versions as link
       where tenant_id = $1 and recorded_to is null and person_id = (
         select person_of(persons.id)
         from persons
         join sources on sources.id = source_id and sources.tenant_id = $1 and name = $2
         where worker_id = $3
       )`,
      [this.view.tenantId, source, workerId],
    );
  }
}

function holdersIn(claims: readonly FoundClaim[]): Map<string, PersonKey[]> {
  const held = claims.flatMap(({ claim }) =>
    valuesEverStated(claim).flatMap((row) =>
      IDENTITY_FIELDS.flatMap((field) =>
        row[field] ? [{ value: `${field} ${looseKey(row[field])}`, alias: claim.key }] : [],
      ),
    ),
  );
  return new Map(
    [...groupBy(held, ({ value }) => value)].map(([value, own]) => [value, own.map(({ alias }) => alias)]),
  );
}
