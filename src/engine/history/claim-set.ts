import type { Calendar } from "../../platform/time/calendar.js";
import { DAWN, DAY_MS, earliest, FOREVER, type Instant, type Period } from "../../platform/time/instant.js";
import { type Schedule, valueAt } from "../../platform/time/schedule.js";
import { ClaimCursor } from "../claims/cursor.js";
import { acceptedRowAt } from "../claims/identity-changes.js";
import type { ClaimHistory } from "../claims/statements.js";
import { lastDayAt, lastReadableAt, momentsOf } from "../claims/timing.js";
import type { Identities } from "../identity/identities.js";
import type { Evidence } from "../verify/candidates.js";
import type { Claim, SourcePolicy } from "../verify/claim.js";
import type { PersonKey } from "../verify/directory.js";
import { namesManager, type Override } from "../verify/overrides.js";
import type { TenantRules } from "../verify/precedence.js";
import { hasChangedIdentity } from "../verify/reading.js";
import { DEFAULT_ROLE_RULES, hasLimits, type RoleRules } from "../verify/roles.js";

/** Its period ends where it was withdrawn or replaced. */
export interface DatedOverride extends Override, Period {
  run: number;
  /** When the verifier found it spent. `FOREVER` until that has come. */
  endedAt: Instant;
}

export interface ClaimSetEntries {
  claims: readonly ClaimHistory[];
  overrides: readonly DatedOverride[];
  identities: Identities;
  policies: ReadonlyMap<string, Schedule<SourcePolicy>>;
  rules: Schedule<Omit<TenantRules, "sources" | "roles">>;
  /** The default rules, if undefined. */
  roleRules?: Schedule<RoleRules>;
  calendar: Calendar;
}

/** How long a provider is given to push the people and links that follow a first arrival. */
const JUST_LISTED_MS = DAY_MS;

/** All that is claimed of a tenant, over all of valid time. Its published history follows from this. */
export class ClaimSet {
  readonly calendar: Calendar;
  readonly identities: Identities;
  /** They name people by the keys that these now go by. */
  readonly overrides: readonly DatedOverride[];
  readonly #claims = new Map<PersonKey, ClaimHistory>();
  readonly #cursor = new ClaimCursor();

  constructor(readonly entries: ClaimSetEntries) {
    this.calendar = entries.calendar;
    this.identities = entries.identities;
    for (const claim of entries.claims) this.#claims.set(claim.key, claim);
    this.overrides = entries.overrides.map((override) => ({
      ...override,
      worker: override.kind === "row" ? override.worker : this.personOf(override.worker),
      value: namesManager(override) ? this.personOf(override.value) : override.value,
    }));
  }

  personOf(alias: PersonKey): PersonKey {
    return this.identities.personOf(alias);
  }

  claimOf(alias: PersonKey): ClaimHistory | undefined {
    return this.#claims.get(alias);
  }

  claimsOf(people: Iterable<PersonKey> | undefined): readonly ClaimHistory[] {
    if (!people) return this.entries.claims;
    const claims: ClaimHistory[] = [];
    for (const person of people) {
      if (this.personOf(person) !== person) continue;
      for (const alias of this.identities.aliasesOf(person)) {
        const claim = this.#claims.get(alias);
        if (claim) claims.push(claim);
      }
    }
    return claims;
  }

  /** When anyone is first listed. */
  start(): Instant {
    return Math.floor(earliest(this.entries.claims.map(({ statements }) => statements[0]?.from ?? FOREVER)));
  }

  /** When any source first lists a person. */
  startOf(person: PersonKey): Instant {
    const startOf = (alias: PersonKey): Instant => this.#claims.get(alias)?.statements[0]?.from ?? FOREVER;
    return Math.floor(earliest(this.identities.aliasesOf(person).map(startOf)));
  }

  get #roleRules(): Schedule<RoleRules> {
    return this.entries.roleRules ?? [{ from: DAWN, value: DEFAULT_ROLE_RULES }];
  }

  hasRoleLimits(): boolean {
    return this.#roleRules.some(({ value }) => hasLimits(value));
  }

  /** When the rules for everyone change. */
  ruleChanges(): Instant[] {
    const schedules = [this.entries.rules, this.#roleRules, ...this.entries.policies.values()];
    return schedules.flatMap((schedule) => schedule.slice(1).map(({ from }) => from));
  }

  /** When the claims or the overrides of each person next change after an instant, if they do. */
  changesAfter(at: Instant): Map<PersonKey, Instant> {
    const changes = new Map<PersonKey, Instant>();
    const note = (alias: PersonKey, moments: Instant[]): void => {
      for (const moment of moments) {
        if (moment <= at || moment === FOREVER) continue;
        const person = this.personOf(alias);
        changes.set(person, Math.min(changes.get(person) ?? FOREVER, Math.floor(moment)));
      }
    };
    for (const claim of this.entries.claims) note(claim.key, momentsOf(claim, this.calendar));
    for (const { worker, from, to, endedAt } of this.overrides) note(worker, endedAt > at ? [from, to] : []);
    return changes;
  }

  /** What is claimed of some people, or of everyone, at one instant. */
  evidenceAt(at: Instant, people?: Iterable<PersonKey>): Omit<Evidence, "published" | "heldLinks"> {
    const { joined, sources } = this.identities;
    const claims: Claim[] = [];
    for (const history of this.claimsOf(people)) {
      const claim = this.#cursor.claimAt(history, at);
      if (claim && joined.has(claim.key)) {
        claim.lastReadable = lastReadableAt(history, at);
        if (mayHaveEnded(claim)) claim.lastDay = lastDayAt(history, at, this.calendar);
      }
      if (claim?.records.some(hasChangedIdentity)) claim.accepted = acceptedRowAt(history.statements, at);
      if (claim) claims.push(claim);
    }
    const policies = [...this.entries.policies].map(
      ([source, schedule]) => [source, valueAt(schedule, at) as SourcePolicy] as const,
    );
    const roles = valueAt(this.#roleRules, at);
    return {
      claims,
      policies: new Map(policies),
      rules: { precedence: {}, ...valueAt(this.entries.rules, at), sources, roles },
      joined,
      areDistinct: (a, b) => this.identities.areDistinct(a, b),
      isMergedByHand: (alias) => this.identities.mergedByHand.has(alias),
      isJustListed: (alias) =>
        Math.floor(at) - Math.floor(this.#claims.get(alias)?.statements[0]?.from ?? DAWN) < JUST_LISTED_MS,
      isEarlyLogin: (alias) => this.identities.earlyLogins.has(alias),
      today: this.calendar.dateOf(at),
    };
  }
}

function mayHaveEnded({ absent, records }: Claim): boolean {
  return absent || records.some(({ status, terminationDate }) => status === "terminated" || terminationDate);
}
